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
  /** Of a proxy whose target is fixed. */
  readonly target?: object;
}

// A woven class is entered by its prototype, so that making an instance costs nothing more.
const layers = new WeakMap<object, readonly Layer[]>();

export function noteAdvised(objectOrPrototype: object, layer: Layer): void {
  layers.set(objectOrPrototype, [layer, ...(layers.get(objectOrPrototype) ?? [])]);
}

/** The layers of advice that a call on `value` passes through, outermost first. */
export function layersOf(value: unknown): Layer[] {
  if (!isObject(value)) return [];
  const own = layers.get(value) ?? [];
  const proxy = own.find(({ isProxy }) => isProxy);
  return [...own, ...(proxy ? layersOf(proxy.target) : (layers.get(Object.getPrototypeOf(value) as object) ?? []))];
}

/** The matches whose advice `value` does not have already; the same array if that is all of them. */
export function withoutApplied(matches: readonly Match[], value: object): readonly Match[] {
  const applied = layersOf(value).flatMap(({ plan }) => plan.matches);
  if (applied.length === 0) return matches;
  return matches.filter(({ rule, method }) =>
    applied.every((other) => other.rule.identity !== rule.identity || other.method.key !== method.key),
  );
}
