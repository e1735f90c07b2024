import { createServer, type RequestListener, type Server } from 'node:http';
import type { Http2SecureServer, Http2Server } from 'node:http2';
import type { AddressInfo } from 'node:net';
import type { SmartLifecycle } from '@beanery/context';
import type { BeanFactory, BeanFactoryAware, Logger } from '@beanery/core';
import { assertKnownOptions, badArgument, exceptionFor } from '@beanery/core/spi';
import { hasMethod, messageOf } from '@beanery/support';
import { Connections, isHttp2Server } from './connections';
import { loggerOf } from './container';
import { lingersOf } from './linger';
import { listen } from './listen';
import { assertWholeNumber, MAX_TIMEOUT } from './options';

/** Where an {@link HttpServer} listens, and how it stops. */
export interface HttpServerOptions {
  /** The port 0 takes any free port. */
  readonly port: number;
  /** By default, the server listens on every interface. */
  readonly host?: string;
  /** Stopping waits this many milliseconds for running requests, and then cuts them off. The default is 20,000. */
  readonly drainTimeout?: number;
}

/** This is less than the 30 seconds that a context gives a phase, and that Kubernetes gives a process. */
const DEFAULT_DRAIN_TIMEOUT = 20_000;
/** The server starts late, but leaves room for what must follow it, such as registering with a load balancer. */
const PHASE = 2 ** 31 - 1025;

const LISTEN_FIXES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'stop the process that has the port, or choose another.',
  EACCES: 'choose a port of 1024 or above.',
};

/**
 * A bean that listens once the other beans are ready, and lets running requests end before those are stopped or destroyed.
 * It takes a request handler, such as an Express application, or a server that is not listening, such as Fastify's.
 */
export class HttpServer implements SmartLifecycle, BeanFactoryAware {
  /** This is Node's server, on which you can set timeouts and listen for `upgrade`. */
  readonly server: Server;
  readonly #options: HttpServerOptions;
  readonly #connections: Connections;
  #logger: Logger = console;
  #stopping: Promise<void> | undefined;

  constructor(target: Http2Server | Http2SecureServer, options: HttpServerOptions);
  constructor(target: RequestListener | Server, options: HttpServerOptions);
  constructor(target: RequestListener | Server | Http2Server | Http2SecureServer, options: HttpServerOptions) {
    assertValidArguments(target, options);
    this.server = typeof target === 'function' ? createServer(target) : (target as Server);
    this.#options = options;
    this.#connections = new Connections(this.server);
    this.server.on('error', (error) => {
      // The process may have run out of file descriptors, for example. start() reports a failure to listen.
      if (this.server.listening) this.#logger.error('The HTTP server could not accept a connection.', error);
    });
  }

  /** The port that it listens on. */
  get port(): number {
    const address = this.server.address() as AddressInfo | null;
    if (address !== null) return address.port;
    const fix = 'ask once the context has started, such as in an ApplicationRunner.';
    throw exceptionFor({ code: 'wrong-state', message: 'The HTTP server is not listening.', fix });
  }

  async start(): Promise<void> {
    const { port, host } = this.#options;
    await this.#stopping;
    if (this.isRunning()) return;
    try {
      await listen(this.server, port, host);
    } catch (cause) {
      // Fastify loads its plugins before it listens, and their errors have nothing to do with the address.
      if ((cause as NodeJS.ErrnoException | undefined)?.syscall === undefined) throw cause;
      throw exceptionFor({
        code: 'lifecycle-failed',
        message: `The HTTP server cannot listen on port ${port}${host === undefined ? '' : ` of ${host}`}: ${messageOf(cause)}.`,
        cause,
        fix:
          LISTEN_FIXES[(cause as NodeJS.ErrnoException).code ?? ''] ??
          'give it an address of this machine as its host.',
      });
    }
  }

  stop(): Promise<void> {
    return (this.#stopping ??= this.#drain().finally(() => (this.#stopping = undefined)));
  }

  /** It is running until it has drained, so a `close()` that overtakes a `stop()` waits too. */
  isRunning(): boolean {
    return this.server.listening || this.#stopping !== undefined;
  }

  getPhase(): number {
    return PHASE;
  }

  /** The container calls this. */
  setBeanFactory(factory: BeanFactory): void {
    this.#logger = loggerOf(factory);
  }

  /** Waits for the connections, and then for the handlers that linger after their clients have hung up. */
  async #drain(): Promise<void> {
    const { drainTimeout = DEFAULT_DRAIN_TIMEOUT } = this.#options;
    const lingers = lingersOf(this.server);
    const disconnected = this.#connections.drain();
    const drained = disconnected.then(() =>
      Promise.all([...lingers].map((linger) => new Promise<void>((resolve) => (linger.onClosed = resolve)))),
    );
    const deadline = setTimeout(() => {
      const abandoned = [...lingers].filter(({ hasBegun }) => hasBegun).length;
      this.#warnOfCutOff(this.#connections.cutOff(), abandoned, drainTimeout);
      void disconnected.then(() => lingers.forEach((linger) => linger.closeScopes()));
    }, drainTimeout);
    await drained;
    clearTimeout(deadline);
  }

  #warnOfCutOff(connections: number, handlers: number, timeout: number): void {
    const counted = (count: number, noun: string): string[] =>
      count === 0 ? [] : [`${count} ${noun}${count === 1 ? '' : 's'}`];
    const victims = [...counted(connections, 'connection'), ...counted(handlers, 'lingering handler')].join(' and ');
    if (victims === '') return;
    this.#logger.warn(
      `[drain-timeout] The HTTP server cut off ${victims} after ${timeout} ms.\n\n` +
        '  Fix: end long responses on ContextClosedEvent, or raise drainTimeout.',
    );
  }
}

function assertValidArguments(target: unknown, options: HttpServerOptions): void {
  if (typeof target !== 'function' && !hasMethod(target, 'closeIdleConnections') && !isHttp2Server(target)) {
    throw badArgument(
      'HttpServer is given neither a request handler nor a server of node:http, node:https or node:http2.',
      'pass an Express application, or for Fastify, await app.ready() and pass app.server.',
    );
  }
  if (typeof target !== 'function' && (target as Server).listening) {
    throw badArgument(
      'HttpServer is given a server that is listening already.',
      'leave the call of listen() to HttpServer.',
    );
  }
  assertKnownOptions('HttpServer', options ?? {}, ['port', 'host', 'drainTimeout']);
  // Node would take text for the path of a socket file.
  assertWholeNumber('The port of HttpServer', options?.port, 65_535);
  assertWholeNumber('The drainTimeout of HttpServer', options.drainTimeout ?? 0, MAX_TIMEOUT);
}
