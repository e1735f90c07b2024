import type { ContextDescription } from '@beanery/context';
import { nearestNames } from '@beanery/support';
import { UsageError } from './command';

/** Gives the names of the beans, skipped ones too, that have this name, alias, class or token. */
export function findBeans({ beans, skipped }: ContextDescription, wanted: string): string[] {
  const all = [...beans, ...skipped.map((bean) => ({ ...bean, aliases: [] as string[], type: undefined }))];
  const named = all.filter(({ name, aliases }) => name === wanted || aliases.includes(wanted));
  const found = named.length > 0 ? named : all.filter(({ type, keys }) => type === wanted || keys.includes(wanted));
  return [...new Set(found.map(({ name }) => name))];
}

export function noSuchBean({ beans, skipped }: ContextDescription, wanted: string, source: string): UsageError {
  const nearest = nearestNames(
    wanted,
    [...beans, ...skipped].flatMap(({ name, keys }) => [name, ...keys]),
    1,
  );
  const advice = nearest.length > 0 ? `Did you mean ${nearest[0]}?` : `See: beanery beans ${source}`;
  return new UsageError(`No bean is called "${wanted}" or has that type. ${advice}`);
}
