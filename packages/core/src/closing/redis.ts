import { hasMethod } from '@beanery/support';
import { PATIENCE_MS, settlesInTime, type Convention } from './convention';

/** A client or cluster of ioredis, of node-redis, or of one of their forks. */
interface RedisClient {
  /** ioredis only. */
  readonly status?: string;
  /** node-redis only. */
  readonly isOpen?: boolean;
  readonly isReady?: boolean;
  quit(): unknown;
  ping?(): unknown;
  disconnect?(): unknown;
  destroy?(): unknown;
}

/** On an object that sends commands to a server, `shutdown` is the command that stops the server. */
export function sendsCommands(instance: unknown): boolean {
  return hasMethod(instance, 'sendCommand');
}

export const redisClient: Convention<RedisClient> = {
  method: 'quit',
  // Other protocols have a QUIT too, so it must also have a command that only Redis has.
  matches: (instance): instance is RedisClient =>
    sendsCommands(instance) && hasMethod(instance, 'quit') && hasMethod(instance, 'ttl'),
  hallmark: 'sendCommand',
  async close(client, reportForced) {
    if (isClosed(client)) return;
    if (isOffline(client)) return drop(client);
    try {
      if (await settlesInTime(quit(client))) return;
    } catch (error) {
      // ioredis reports its state late, so a client that has just quit rejects a second quit().
      if (isClosed(client)) return;
      throw error;
    }
    reportForced(`got no answer from its server in ${PATIENCE_MS} ms, and was disconnected`);
    await drop(client);
  },
};

function isClosed({ status, isOpen }: RedisClient): boolean {
  return status === 'end' || isOpen === false;
}

/** Such a client would connect, or keep trying to, only to send QUIT. */
function isOffline({ status, isReady }: RedisClient): boolean {
  return status === 'wait' || status === 'reconnecting' || isReady === false;
}

async function quit(client: RedisClient): Promise<void> {
  // node-redis cannot be disconnected once quit() is called, so its earlier commands must have been answered by then.
  if (client.isOpen) await Promise.allSettled([client.ping?.()]);
  if (!isClosed(client)) await client.quit();
}

function drop(client: RedisClient): unknown {
  if (isClosed(client)) return undefined;
  return client.destroy ? client.destroy() : client.disconnect?.();
}
