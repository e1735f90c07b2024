import type { MemberName } from '@beanery/support';
import type { EdgeKind } from '../api/description';
import type { Class } from '../api/keys';
import type { ProblemDraft } from '../api/problem';
import type { Point } from '../classes/injection-sites';
import type { MemberRecord } from '../metadata/store';
import type { BeanNode } from './bean-node';
import type { Choice, Query } from './choice';

/** Where a value comes from, once every name and type is resolved. */
export type ValueSource =
  | { readonly kind: 'constant'; readonly value: unknown }
  | { readonly kind: 'bean'; readonly node: BeanNode; readonly point: Point }
  | { readonly kind: 'derived'; readonly inputs: readonly ValueSource[]; derive(values: unknown[]): unknown }
  /** A stand-in that asks for the bean on every use. */
  | { readonly kind: 'scoped'; readonly node: BeanNode }
  /** A stand-in that asks for its beans on first use. */
  | {
      readonly kind: 'lazy';
      readonly nodes: readonly BeanNode[];
      readonly type: Class | undefined;
      derive(beans: unknown[]): unknown;
    }
  | { readonly kind: 'provider'; readonly query: Query }
  /** A scoped value, or nothing if the holder's scope has not been given it. */
  | { readonly kind: 'ifSet'; readonly node: BeanNode }
  | { readonly kind: 'injectionPoint' };

/** Stands for something optional that is not there, and for a point that has a problem. */
export const ABSENT: ValueSource = { kind: 'constant', value: undefined };

export interface Edge {
  readonly to: BeanNode;
  readonly kind: EdgeKind;
  readonly point: Point;
  /** Present when the bean was chosen among several. */
  readonly choice: Choice | undefined;
}

/** A problem of one bean, before its path is worked out. */
export interface NodeProblem extends ProblemDraft {
  readonly point?: Point;
  /** The last row of the path: what was wanted, and a word on what became of it. */
  readonly wanted?: { readonly name: string; readonly state: string };
}

/** How the instance comes to be. */
export type Maker =
  | { readonly kind: 'constructor'; readonly type: Class }
  | { readonly kind: 'function'; readonly label: string; readonly isAsync: boolean; call(args: unknown[]): unknown };

/**
 * One value that is put into an instance. With `isLate`, only the instance shows the type to convert to,
 * so the source gives a function from that type to the value.
 */
export type Injection =
  | { readonly kind: 'field'; readonly member: MemberRecord; readonly source: ValueSource; readonly isLate: boolean }
  | { readonly kind: 'method'; readonly member: MemberRecord; readonly sources: readonly ValueSource[] }
  | { readonly kind: 'property'; readonly point: Point; readonly source: ValueSource; readonly isLate: boolean };

export type Override =
  | { readonly kind: 'lookup' | 'replace'; readonly method: MemberName; readonly node: BeanNode }
  | { readonly kind: 'route'; readonly method: MemberName; readonly beanName: string };

/** How one bean is made, and what it needs. */
export interface Links {
  readonly maker: Maker | undefined;
  /** These are made first, and are not injected. */
  readonly dependsOn: readonly ValueSource[];
  /** For an instance factory method, the first is the factory bean. */
  readonly args: readonly ValueSource[];
  /** Parameters that nothing fills, so that only `getBean` with `args` can make this bean. */
  readonly openArguments: readonly { readonly position: number; readonly problem: NodeProblem }[];
  readonly injections: readonly Injection[];
  readonly overrides: readonly Override[];
  readonly edges: readonly Edge[];
  readonly problems: readonly NodeProblem[];
  readonly warnings: readonly NodeProblem[];
  readonly hints: readonly NodeProblem[];
  readonly unchecked: readonly { readonly point: Point; readonly reason: string }[];
  /** Names the first method that is declared async on the way to a finished bean. */
  readonly waitsAt: string | undefined;
}
