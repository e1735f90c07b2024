import type { Point } from '../classes/injection-sites';
import type { Bean } from './bean';
import type { OpenScope } from './scopes';

/** What a bean is being made for. */
export interface Occasion {
  /** The scope that asked for it, directly or through its own beans. */
  readonly scope: OpenScope | undefined;
  /** The bean and the point that it is being injected into. */
  readonly asker: Bean | undefined;
  readonly point: Point | undefined;
}

/** One callback of a bean's destruction. It may return a thenable. */
export interface DestroyHook {
  readonly label: string;
  run(instance: unknown): unknown;
}

/**
 * One instruction of a stack machine with two registers: the *instance* as it was made, and the *current* bean,
 * which post-processors may replace. A step with an `arity` pops that many values. A `label` names user code in errors.
 */
export type Step =
  /** Pushes another bean. The only step that pauses for one. */
  | { readonly op: 'load'; readonly bean: Bean; readonly point: Point }
  | { readonly op: 'constant'; readonly value: unknown }
  | { readonly op: 'derive'; readonly arity: number; derive(values: unknown[], occasion: Occasion): unknown }
  /** Sets both registers to `new type(...values)`. */
  | { readonly op: 'construct'; readonly arity: number; readonly type: new (...args: unknown[]) => unknown }
  /** Sets both registers to the result, awaiting a native promise. */
  | {
      readonly op: 'produce';
      readonly arity: number;
      readonly label: string;
      readonly isAsync: boolean;
      produce(values: unknown[], occasion: Occasion): unknown;
    }
  /** Goes on with steps that depend on the instance. `settled` gives them once they are known in advance. */
  | { readonly op: 'branch'; next(instance: unknown): readonly Step[]; settled(): SettledSteps | undefined }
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
  /** Hands the instance to its owner, to be destroyed with it. */
  | { readonly op: 'track'; readonly hooks: readonly DestroyHook[] };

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
  /** The container's revision that it was made for. */
  readonly revision: number;
  /** What the other beans of a cycle receive while `instance` is unfinished. */
  earlyReference(instance: unknown): unknown;
}

export function plainRecipe(steps: readonly Step[], revision = -1): Recipe {
  return { steps, waitsAt: undefined, revision, earlyReference: (instance) => instance };
}
