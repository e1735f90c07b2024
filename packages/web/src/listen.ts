import { subscribe } from 'node:diagnostics_channel';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import type { Server } from 'node:net';

interface FastifyInstance {
  readonly server: Server;
  listen(options: { port: number; host: string }): Promise<unknown>;
}

/** The Fastify applications that have not listened yet, each under its server. */
const fastifyByServer = new WeakMap<Server, FastifyInstance>();

// A server does not lead back to its application, but Fastify announces each new application on this channel.
subscribe('fastify.initialization', (message) => {
  const { fastify } = message as { fastify: FastifyInstance };
  fastifyByServer.set(fastify.server, fastify);
});

/** Makes a server listen. Fastify runs its `onListen` hooks only from its own `listen`, which works only once. */
export async function listen(server: Server, port: number, host: string | undefined): Promise<void> {
  const fastify = fastifyByServer.get(server);
  if (fastify === undefined) return void (await once(server.listen({ port, host }), 'listening'));
  // Given "localhost" or no host, Fastify would open a second server, which nothing would drain.
  // Node takes the empty text to mean every interface.
  await fastify.listen({ port, host: host === 'localhost' ? (await lookup(host)).address : (host ?? '') });
  fastifyByServer.delete(server);
}
