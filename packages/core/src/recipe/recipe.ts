import type { Point } from '../classes/injection-sites';
import type { BeanNode } from '../plan/bean-node';
import type { ValueSource } from '../plan/links';

/** One callback of a bean's destruction. It may return a thenable. */
export interface DestroyHook {
  readonly label: string;
  run(instance: unknown): unknown;
}

/** A dependency that is injected as an object which finds its bean later, or that depends on who is asking. */
export type HandleSource = Exclude<ValueSource, { kind: 'constant' | 'bean' | 'derived' }>;

/**
 * One instruction of a stack machine with two registers: the *instance* as it was made, and the *current* bean,
 * which post-processors may replace. A step with an `arity` pops that many values. A `label` names user code in errors.
 */
export type Step =
  /** Pushes another bean. This is the only step that pauses for one. */
  | { readonly op: 'load'; readonly node: BeanNode; readonly point: Point }
  | { readonly op: 'constant'; readonly value: unknown }
  | { readonly op: 'derive'; readonly arity: number; derive(values: unknown[]): unknown }
  /** Pushes a stand-in, a provider or the injection point. */
  | { readonly op: 'handle'; readonly source: HandleSource }
  /** Sets both registers to `new type(...values)`. */
  | { readonly op: 'construct'; readonly arity: number; readonly type: new (...args: unknown[]) => unknown }
  /** Sets both registers to the result, awaiting a native promise. */
  | {
      readonly op: 'produce';
      readonly arity: number;
      readonly label: string;
      readonly isAsync: boolean;
      produce(values: unknown[]): unknown;
    }
  | Branch
  /** Pops a value into a field of the instance. */
  | { readonly op: 'assign'; readonly key: string | symbol }
  /** Calls a method on the current bean, awaiting any thenable if `awaits`. */
  | {
      readonly op: 'call';
      readonly arity: number;
      readonly label: string;
      readonly awaits: boolean;
      readonly isAsync: boolean;
      readonly method: (this: never, ...values: unknown[]) => unknown;
    }
  /** Sets the current bean to the result, awaiting a native promise; `undefined` and `null` keep it. */
  | {
      readonly op: 'replace';
      readonly label: string;
      /** Whether making the early reference has done this already. */
      readonly isPartOfEarlyReference: boolean;
      replace(current: unknown): unknown;
    }
  /** Hands the instance to its owner, to be destroyed with it, if it has any hooks. */
  | { readonly op: 'track'; hooksFor(instance: unknown): readonly DestroyHook[] };

/** Goes on with steps that depend on the instance. `args` are the values that the `produce` step was given. */
export interface Branch {
  readonly op: 'branch';
  stepsFor(instance: unknown, args: readonly unknown[]): readonly Step[];
  /** The steps, once they are known to be the same for every instance of a class. */
  readonly settled: SettledSteps | undefined;
  /** Gives the bean that a factory's product is already. Such a product never takes the settled steps. */
  originalOf?(product: unknown, args: readonly unknown[]): BeanNode | undefined;
}

/** The steps for every instance with this prototype, or without one, for every instance. */
export interface SettledSteps {
  readonly prototype: object | undefined;
  readonly steps: readonly Step[];
}

/** How to make one bean. A hook that does not apply to it makes no step. */
export interface Recipe {
  readonly steps: readonly Step[];
  /** Names a method declared async, so that a caller who cannot wait is refused before anything runs. */
  readonly waitsAt: string | undefined;
  /** Gives what the other beans of a cycle receive while `instance` is unfinished. */
  earlyReference(instance: unknown): unknown;
}

export function plainRecipe(steps: readonly Step[]): Recipe {
  return { steps, waitsAt: undefined, earlyReference: (instance) => instance };
}
