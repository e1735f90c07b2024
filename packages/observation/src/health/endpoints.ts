import type { IncomingMessage, ServerResponse } from 'node:http';
import { badArgument, GenericApplicationContext, type ApplicationContext } from 'beanery';
import { Readiness, type HealthOptions, type Report } from './readiness';

/** One function that is middleware for Express, a request listener for `node:http`, and a plugin for Fastify. */
export interface HealthEndpoints {
  /** Any other request goes to `next`, or gets a 404 if there is none. */
  (request: IncomingMessage, response: ServerResponse, next?: () => unknown): void;
  (fastify: object, options: unknown, done: () => void): void;
}

interface Fastify {
  addHook: unknown;
  get(path: string, handler: (request: unknown, reply: FastifyReply) => Promise<string>): void;
}

interface FastifyReply {
  code(status: number): FastifyReply;
  headers(values: object): FastifyReply;
}

/** The keys are paths. */
type Probes = ReadonlyMap<string, () => Promise<Report>>;

const HEADERS = { 'content-type': 'application/json; charset=utf-8', 'cache-control': 'no-store' };

/** Serves `/health/live` and `/health/ready`. Pass the result to Express's `use` or to Fastify's `register`. */
export function healthEndpoints(context: ApplicationContext, options: HealthOptions = {}): HealthEndpoints {
  if (!(context instanceof GenericApplicationContext)) {
    const fix = 'install healthEndpoints(context), not healthEndpoints itself.';
    throw badArgument('healthEndpoints is not given a context.', fix);
  }
  const readiness = new Readiness(context, options);
  const probes: Probes = new Map<string, () => Promise<Report>>([
    // Liveness asks no indicator, because restarting this process would not mend a database.
    ['/health/live', async () => ({ status: 'UP' })],
    ['/health/ready', () => readiness.report()],
  ]);
  return function beaneryHealth(target: object, second: unknown, next?: () => unknown): void {
    if ('addHook' in target) {
      addRoutes(target as Fastify, probes);
      next?.();
    } else handle(target as IncomingMessage, second as ServerResponse, next, probes);
  };
}

function addRoutes(fastify: Fastify, probes: Probes): void {
  for (const [path, probe] of probes) {
    fastify.get(path, async (_request, reply) => {
      const report = await probe();
      reply.code(statusCodeOf(report)).headers(HEADERS);
      return JSON.stringify(report);
    });
  }
}

function handle(
  { method, url = '' }: IncomingMessage,
  response: ServerResponse,
  next: (() => unknown) | undefined,
  probes: Probes,
): void {
  const probe = method === 'GET' || method === 'HEAD' ? probes.get(url.split('?', 1)[0]) : undefined;
  if (probe === undefined) return void (next === undefined ? response.writeHead(404).end() : next());
  probe()
    .then((report) => response.writeHead(statusCodeOf(report), HEADERS).end(JSON.stringify(report)))
    // Other middleware, such as a timeout, may have answered in the meantime.
    .catch((error: Error) => response.writableEnded || response.destroy(error));
}

function statusCodeOf({ status }: Report): number {
  return status === 'UP' ? 200 : 503;
}
