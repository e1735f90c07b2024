// @lazy-part closing
import { toleratingClosed } from './already-closed';
import { childProcess } from './child-process';
import type { Closer, Convention } from './convention';
import { pinoLogger, winstonLogger } from './loggers';
import { mysqlClient } from './mysql';
import { redisClient, sendsCommands } from './redis';
import { destroyedStream, writableStream } from './streams';

const CONVENTIONS: readonly Convention[] = [
  redisClient,
  mysqlClient,
  pinoLogger,
  winstonLogger,
  writableStream,
  destroyedStream,
  childProcess,
];

/** How `instance` is closed with the method that its definition names. */
export function namedCloserOf(instance: object, method: string): Closer {
  const convention = CONVENTIONS.find((each) => each.method === method && each.matches(instance));
  return convention ? following(convention, instance) : toleratingClosed(instance, method);
}

/** How `instance` is closed when its definition names no method. `found` is the one that its members suggest. */
export function inferredCloserOf(instance: object, found: string | symbol | undefined): Closer | undefined {
  const method = found === 'shutdown' && sendsCommands(instance) ? undefined : found;
  const convention = CONVENTIONS.find((each) => each.matches(instance));
  if (convention && (method === undefined || Object.hasOwn(holderOf(instance, method), convention.hallmark)))
    return following(convention, instance);
  return method === undefined ? undefined : toleratingClosed(instance, method);
}

function following(convention: Convention, instance: object): Closer {
  return { method: convention.method, close: (reportForced) => convention.close(instance, reportForced) };
}

/** The object in the prototype chain of `instance` that holds the member `name`. */
function holderOf(instance: object, name: string | symbol): object {
  let holder = instance;
  while (!Object.hasOwn(holder, name) && Object.getPrototypeOf(holder) !== null)
    holder = Object.getPrototypeOf(holder) as object;
  return holder;
}
