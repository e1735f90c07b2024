import type { ProblemRow } from '@beanery/core';
import { nearestNames } from '@beanery/support';
import { variableNamesOf } from '../sources/keys';
import type { Layer } from '../sources/layer';

const MOST_COMPARISONS = 500_000;

/** Suggests keys for missing ones. Each search reads every key, so it gives up before that turns quadratic. */
export class NearKeys {
  #comparisons = 0;

  find(key: string, layers: readonly Layer[]): ProblemRow[] {
    if (this.#comparisons > MOST_COMPARISONS) return [];
    return layers.flatMap((layer) => {
      const names = layer.getPropertyNames();
      this.#comparisons += names.length;
      const nearest = nearestNames(layer.holdsVariables ? variableNamesOf(key)[0] : key, names);
      return nearest.map((name) => ({ name, location: layer.getOrigin(name) }));
    });
  }
}
