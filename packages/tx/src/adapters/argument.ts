import { wrongOption } from '../definition';

export function hasMethods(value: unknown, ...names: string[]): boolean {
  return names.every((name) => typeof (Object(value) as Record<string, unknown>)[name] === 'function');
}

/** Names only the class of what was given, because a pool's settings hold a password. */
export function wrongDatabase(adapter: string, given: unknown, expected: string): TypeError {
  return wrongOption(`${adapter}()`, 'the argument', given?.constructor?.name ?? given, expected);
}
