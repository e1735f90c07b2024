import { messageOf } from '@beanery/support';
import type { Closer } from './convention';

/**
 * The objects that throw when they are closed twice: a member that each has, and what its error says.
 * Both must match, because the same error from a user's own close() means that the rest of that method was skipped.
 */
const SECOND_CLOSE_ERRORS: readonly (readonly [member: string, says: RegExp])[] = [
  ['getConnections', /ERR_SERVER_NOT_RUNNING/], // The servers of net, http, https and http2.
  ['addMembership', /ERR_SOCKET_DGRAM_NOT_RUNNING/], // A socket of dgram.
  ['readSync', /ERR_DIR_CLOSED/], // A Dir of fs.
  ['getWriter', /WritableStream is closed/], // A web stream.
  ['applyChangeset', /database is not open/], // A database of node:sqlite.
  ['upgrade', /UND_ERR_DESTROYED/], // A dispatcher of undici.
  ['waitingCount', /Called end on pool more than once/], // A Pool of pg.
  ['entityMetadatas', /CannotExecuteNotConnectedError/], // A DataSource of TypeORM.
  ['sendCommand', /The client is closed|Connection is closed/], // A Redis client whose definition names a method.
];

/** Closes `instance` with `method`, and does not fail if the object turns out to be closed already. */
export function toleratingClosed(instance: object, method: string | symbol): Closer {
  const says = SECOND_CLOSE_ERRORS.find(([member]) => member in instance)?.[1];
  if (says === undefined) return { method };
  const close = async (): Promise<void> => {
    try {
      await (instance as Record<string | symbol, () => unknown>)[method]();
    } catch (error) {
      const { code, name } = Object(error) as { code?: string; name?: string };
      if (!says.test(`${code} ${name} ${messageOf(error)}`)) throw error;
    }
  };
  return { method, close };
}
