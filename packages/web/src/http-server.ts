import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { SmartLifecycle } from '@beanery/context';
import type { BeanFactory, BeanFactoryAware, DefaultListableBeanFactory, Logger } from '@beanery/core';
import { assertKnownOptions, badArgument, exceptionFor } from '@beanery/core/spi';
import { hasMethod, messageOf } from '@beanery/support';
import { Connections } from './connections';

/** Where an {@link HttpServer} listens, and how it stops. */
export interface HttpServerOptions {
  /** 0 takes a free one. */
  readonly port: number;
  /** Default: every interface. */
  readonly host?: string;
  /** How many milliseconds stopping waits for running requests before it cuts them off. Default: 20,000. */
  readonly drainTimeout?: number;
}

/** Less than the 30 seconds that a context gives a phase, and that Kubernetes gives a process. */
const DEFAULT_DRAIN_TIMEOUT = 20_000;
const LARGEST_INT = 2 ** 31 - 1;
/** Late, with room above it for what must follow the server, such as registering with a load balancer. */
const PHASE = LARGEST_INT - 1024;

const LISTEN_FIXES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'stop the process that has the port, or choose another.',
  EACCES: 'choose a port of 1024 or above.',
};

/**
 * A bean that listens once the other beans are ready, and lets running requests end before those are stopped or destroyed.
 * It takes a request handler, such as an Express application, or a server that is not listening, such as Fastify's.
 */
export class HttpServer implements SmartLifecycle, BeanFactoryAware {
  /** Node's server, for its timeouts and its `upgrade` event. */
  readonly server: Server;
  readonly #options: HttpServerOptions;
  readonly #connections: Connections;
  #logger: Logger = console;
  #stopping: Promise<void> | undefined;

  constructor(target: RequestListener | Server, options: HttpServerOptions) {
    assertSound(target, options);
    this.server = typeof target === 'function' ? createServer(target) : target;
    this.#options = options;
    this.#connections = new Connections(this.server);
    this.server.on('error', (error) => {
      // Such as running out of file descriptors. A failure to listen is for start() to report.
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
      await once(this.server.listen({ port, host }), 'listening');
    } catch (cause) {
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

  /** Called by the container. */
  setBeanFactory(factory: BeanFactory): void {
    this.#logger = (factory as DefaultListableBeanFactory).container.reporter.logger;
  }

  async #drain(): Promise<void> {
    const { drainTimeout = DEFAULT_DRAIN_TIMEOUT } = this.#options;
    const cutOff = await this.#connections.drain(drainTimeout);
    if (cutOff === 0) return;
    this.#logger.warn(
      `[drain-timeout] The HTTP server cut off ${cutOff} ${cutOff === 1 ? 'connection' : 'connections'} after ${drainTimeout} ms.\n\n` +
        '  Fix: end long responses on ContextClosedEvent, or raise drainTimeout.',
    );
  }
}

function assertSound(target: unknown, options: HttpServerOptions): void {
  if (typeof target !== 'function' && !hasMethod(target, 'closeIdleConnections')) {
    throw badArgument(
      'HttpServer is given neither a request handler nor a server of node:http or node:https.',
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
  assertWholeNumber('port', options?.port, 65_535);
  assertWholeNumber('drainTimeout', options.drainTimeout ?? 0, LARGEST_INT);
}

/** Node would take text for the path of a socket file. */
function assertWholeNumber(name: string, value: unknown, largest: number): void {
  if (Number.isInteger(value) && (value as number) >= 0 && (value as number) <= largest) return;
  const shown = typeof value === 'string' ? `the text "${value}"` : String(value);
  throw badArgument(`The ${name} of HttpServer is ${shown}.`, `pass a whole number from 0 to ${largest}.`);
}
