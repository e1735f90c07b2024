import type { Point } from '../../classes/injection-sites';
import type { Recipe, Step } from '../../recipe/recipe';
import type { RecipeVersion } from '../recipe-version';
import type { BeanState, Scope } from '../state';

/** An index into a program's registers. */
export type Register = number;

/** The registers that hold a compiled function's two arguments. */
export const SCOPE: Register = 0;
export const ASKER: Register = 1;

/** The frame that the interpreter would have at some instruction, with registers in place of values. */
export interface Site {
  readonly caller: Site | undefined;
  readonly bean: BeanState;
  readonly point: Point | undefined;
  readonly recipe: Recipe;
  readonly steps: readonly Step[];
  readonly position: number;
  readonly values: readonly Register[];
  readonly args: readonly Register[];
  readonly instance: Register | undefined;
  readonly current: Register | undefined;
}

export type Callable = (this: never, ...args: never[]) => unknown;

/** `site` is an index into {@link Program.sites}. A constant is a register that no instruction writes. */
export type Instruction =
  | {
      readonly op: 'construct';
      readonly site: number;
      readonly to: Register;
      readonly type: new (...args: unknown[]) => unknown;
      readonly args: readonly Register[];
    }
  | {
      readonly op: 'invoke';
      readonly site: number;
      readonly to: Register;
      readonly callee: Callable;
      readonly receiver: Register | undefined;
      readonly args: readonly Register[];
    }
  | {
      readonly op: 'assign';
      readonly site: number;
      readonly target: Register;
      readonly key: Register;
      readonly value: Register;
    }
  /** Leaves the rest to the interpreter if `test` holds. */
  | { readonly op: 'exitIf'; readonly site: number; readonly test: Callable; readonly args: readonly Register[] }
  /** Leaves it too if a container has changed. This is no `exitIf`, because it is too frequent to cost a call. */
  | { readonly op: 'exitIfStale'; readonly site: number; readonly version: RecipeVersion; readonly expected: number }
  | { readonly op: 'ifAbsent'; readonly register: Register; readonly body: readonly Instruction[] };

/** A bean's recipe and those of the unshared beans below it, as straight-line code. */
export interface Program {
  readonly instructions: readonly Instruction[];
  readonly result: Register;
  readonly registerCount: number;
  readonly constants: ReadonlyMap<Register, unknown>;
  /**
   * `site` is `undefined` before the first frame, as at index 0. With `awaited`, the frame's step is waiting for that
   * register.
   */
  readonly sites: readonly { readonly site: Site | undefined; readonly awaited?: Register }[];
  /** The versions that it was traced at. It is stale once one of them has moved on. */
  readonly versions: ReadonlyMap<RecipeVersion, number>;
}

/** The two ways out of a program other than its end. */
export interface Exits {
  /** Has the interpreter go on from `site`, and returns the bean. */
  handOver(site: number, registers: readonly unknown[]): unknown;
  /** Returns what to throw. */
  fail(site: number, scope: Scope | undefined, error: unknown): unknown;
}
