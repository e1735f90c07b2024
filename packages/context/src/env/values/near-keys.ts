import type { ProblemRow } from '@beanery/core';
import { nearestNames } from '@beanery/support';
import { variableNamesOf } from '../sources/keys';
import type { Layer } from '../sources/layer';

const MOST_COMPARISONS = 500_000;

/** Counts the work that one environment has put into suggestions. */
export interface SearchEffort {
  comparisons: number;
}

/** Suggests keys for a missing one. Each search reads every key, so it gives up before many of them take quadratic time. */
export function nearKeysOf(key: string, layers: readonly Layer[], effort: SearchEffort): ProblemRow[] {
  if (effort.comparisons > MOST_COMPARISONS) return [];
  return layers.flatMap((layer) => {
    const names = layer.getPropertyNames();
    effort.comparisons += names.length;
    const nearest = nearestNames(layer.holdsVariables ? variableNamesOf(key)[0] : key, names);
    return nearest.map((name) => ({ name, location: layer.getOrigin(name) }));
  });
}
