import { spawnSync } from 'node:child_process';
import { describeIfInstalled, freePort, HOST, launch } from './support';

const program = ['redis-server', 'valkey-server'].find((name) => spawnSync(name, ['--version']).status === 0);

/** A `describe` for tests that call {@link startRedis}. */
export const describeWithRedis = describeIfInstalled(program !== undefined, 'redis-server or valkey-server');

export type Redis = Awaited<ReturnType<typeof startRedis>>;

/** Starts an empty server that saves nothing. Give the port of one that has stopped to bring it back. */
export async function startRedis(port?: number) {
  port ??= await freePort();
  const settings = ['--bind', HOST, '--port', String(port), '--save', ''];
  const server = await launch(program ?? 'redis-server', settings, /Ready to accept connections/);
  return Object.assign(server, { host: HOST, port, url: `redis://${HOST}:${port}` });
}
