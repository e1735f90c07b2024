// @lazy-part typed-index
import type { ProblemDraft } from '@beanery/core';
import { globalState } from '@beanery/support';
import { textOf } from './declare-types';
import type { TypedBeanIndex } from './format';

const PACKAGE_NAME = /^(@[^/]+\/)?[^/:#]+/;

/** The ids that the indexes give to the types of their own source, by package and name. */
const ownIds = globalState('own-type-ids.v1', () => new Map<string, Set<string>>());

export function noteOwnIds(types: TypedBeanIndex['types']): void {
  for (const [name, { id, qualifiedName }] of Object.entries(types)) {
    if (id === undefined || qualifiedName === undefined) continue;
    const namesake = namesakeOf(id, name);
    ownIds.set(namesake, (ownIds.get(namesake) ?? new Set<string>()).add(id));
  }
}

/** Finds the types of other packages that their own index may know by another id. They may also be mere namesakes. */
export function hintsOnUnmatchedTypes(types: TypedBeanIndex['types']): ProblemDraft[] {
  return Object.entries(types).flatMap(([name, { id }]) => {
    const known = id === undefined ? undefined : ownIds.get(namesakeOf(id, name));
    if (id === undefined || known === undefined || known.has(id)) return [];
    return {
      code: 'unmatched-type',
      message: `${textOf(name)} is ${id} in one index, and ${[...known].join(' or ')} in its package's own. A bean of the one is not injected as the other.`,
      fix: 'if they are one type, export it from an entry of the package\'s "exports" whose source is in src under the same name, and index both again.',
    };
  });
}

/** A bundler of declarations tells two types of one name apart by a suffix, such as `$1` or `_2`. */
function namesakeOf(id: string, name: string): string {
  return `${PACKAGE_NAME.exec(id)?.[0]} ${textOf(name).replace(/[$_]\d+$/, '')}`;
}
