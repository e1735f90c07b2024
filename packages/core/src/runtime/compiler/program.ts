import type { Point } from '../../classes/injection-sites';
import type { Bean } from '../bean';
import type { Container } from '../container';
import type { Recipe, Step } from '../recipe';
import type { OpenScope } from '../scopes';

/** An index into a program's registers. */
export type Register = number;

/** The registers that hold a compiled function's two arguments. */
export const SCOPE: Register = 0;
export const ASKER: Register = 1;

/** The frame that the interpreter would have at some instruction, with registers in place of values. */
export interface Site {
  readonly caller: Site | undefined;
  readonly bean: Bean;
  readonly point: Point | undefined;
  readonly recipe: Recipe;
  readonly steps: readonly Step[];
  readonly position: number;
  readonly values: readonly Register[];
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
  /** Leaves it too if the container has changed. Not an `exitIf`, because it is too frequent to cost a call. */
  | { readonly op: 'exitIfStale'; readonly site: number; readonly container: Container; readonly revision: number }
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
  /** What it was traced from. It is stale once one of them has a newer revision. */
  readonly revisions: ReadonlyMap<Container, number>;
}

/** Makes one bean without waiting. */
export type Compiled = (scope: OpenScope | undefined, asker: Bean | undefined) => unknown;

/** The two ways out of a program other than its end. */
export interface Exits {
  /** Has the interpreter go on from `site`, and returns the bean. */
  handOver(site: number, registers: readonly unknown[]): unknown;
  /** Returns what to throw. */
  fail(site: number, scope: OpenScope | undefined, error: unknown): unknown;
}
