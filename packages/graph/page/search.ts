import type { SkippedBeanDescription } from '@beanery/core';
import type { BeanGraph, GraphNode } from '../src/model';

export interface Matches {
  readonly nodes: readonly GraphNode[];
  readonly skipped: readonly SkippedBeanDescription[];
}

/** Finds the beans that have every word in a name, a type, the scope or the source. Those with it in their name lead. */
export function search({ nodes, data }: BeanGraph, query: string): Matches {
  const wanted = query.toLowerCase();
  const words = wanted.split(/\s+/);
  const hasWords = (...texts: (string | string[] | undefined)[]): boolean => {
    const text = texts.flat().join('\n').toLowerCase();
    return words.every((word) => text.includes(word));
  };
  const rankOf = (name: string): number =>
    [name === wanted, name.startsWith(wanted), name.includes(wanted), true].indexOf(true);
  return {
    nodes: [...nodes.values()]
      .filter(({ name, bean }) => hasWords(name, bean?.aliases, bean?.type, bean?.keys, bean?.scope, bean?.source))
      .sort((left, right) => rankOf(left.name.toLowerCase()) - rankOf(right.name.toLowerCase())),
    skipped: data.skipped.filter(({ name, keys, source }) => hasWords(name, keys, source)),
  };
}
