// @lazy-part weaving
import type { Logger } from '@beanery/core';
import { isObject } from '@beanery/support';
import type { Match } from '../advice/rule';

/** All the advice of one bean. */
export interface AdvicePlan {
  readonly matches: readonly Match[];
  readonly beanName: string;
  readonly logger: Pick<Logger, 'error'>;
}

interface Layer {
  readonly plan: AdvicePlan;
  readonly isProxy: boolean;
  /** It is set for a proxy whose target never changes. */
  readonly target?: object;
}

// A woven class is recorded by its prototype, so that making an instance costs nothing more.
const layers = new WeakMap<object, readonly Layer[]>();

export function noteAdvised(objectOrPrototype: object, layer: Layer): void {
  layers.set(objectOrPrototype, [layer, ...(layers.get(objectOrPrototype) ?? [])]);
}

/** Gives the layers of advice that a call on `value` passes through, outermost first. */
export function layersOf(value: unknown): Layer[] {
  if (!isObject(value)) return [];
  const own = layers.get(value) ?? [];
  const proxy = own.find(({ isProxy }) => isProxy);
  return [...own, ...(proxy ? layersOf(proxy.target) : (layers.get(Object.getPrototypeOf(value) as object) ?? []))];
}

/** Gives the matches whose advice `value` does not have already. For an unadvised value it gives the same array. */
export function withoutApplied(matches: readonly Match[], value: object): readonly Match[] {
  const applied = layersOf(value).flatMap(({ plan }) => plan.matches);
  if (applied.length === 0) return matches;
  return matches.filter(({ advice, method }) =>
    applied.every((other) => other.advice.identity !== advice.identity || other.method.key !== method.key),
  );
}
