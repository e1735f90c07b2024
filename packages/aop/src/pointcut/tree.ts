import type { AnnotationType, Class } from '@beanery/core';
import type { Pointcut } from './contracts';

/** Stands for any number of name segments, or of parameters. */
export const GAP = '..';
export type Gap = typeof GAP;

export type Logic<Leaf> = Leaf | Negation<Leaf> | Junction<Leaf>;

export interface Negation<Leaf> {
  readonly kind: 'not';
  readonly operand: Logic<Leaf>;
}

export interface Junction<Leaf> {
  readonly kind: 'and' | 'or';
  readonly operands: readonly Logic<Leaf>[];
}

/** A dotted name whose segments may hold `*`. */
export interface NamePattern {
  readonly kind: 'name';
  readonly text: string;
  readonly segments: readonly string[];
}

export type TypeLeaf =
  | { readonly kind: 'any' }
  | NamePattern
  | { readonly kind: 'class'; readonly type: Class }
  | { readonly kind: 'subtypes'; readonly of: TypePattern }
  | { readonly kind: 'annotated'; readonly annotations: readonly AnnotationPattern[]; readonly of: TypePattern };
export type TypePattern = Logic<TypeLeaf>;

export const ANY_TYPE: TypeLeaf = { kind: 'any' };

export type AnnotationLeaf = NamePattern | { readonly kind: 'annotation'; readonly type: AnnotationType };

/** A test of annotations, written `@A`, `@(A || B)` or `!@A`. */
export interface AnnotationPattern {
  readonly negated: boolean;
  readonly type: Logic<AnnotationLeaf>;
}

export interface ParameterPattern {
  /** These are on the parameter itself, and are written `@A (Type)`. */
  readonly annotations: readonly AnnotationPattern[];
  readonly type: TypePattern;
}

export interface Execution {
  readonly kind: 'execution';
  readonly annotations: readonly AnnotationPattern[];
  readonly modifiers: readonly { readonly negated: boolean; readonly word: string }[];
  readonly returnType: TypePattern;
  readonly declaringType: TypePattern;
  readonly name: string | RegExp;
  readonly parameters: readonly (ParameterPattern | Gap)[];
}

/** The class or annotation that narrows what a parameter is bound to. Text names one, as a pointcut would. */
export type ParameterType = Class | AnnotationType | string;

/** The names that an advice or a named pointcut declares, in order. XML may leave a type out. */
export type DeclaredParameters = ReadonlyMap<string, ParameterType | undefined>;

/** A declared name that stands in a designator, and so receives a value from each call. */
export interface Binding {
  readonly name: string;
  readonly type: ParameterType;
  /** The name's index in the designator's brackets. */
  readonly position: number;
}

/** `this(T)` is a `target` with `isThis`, and `@args(A)` is an `args` whose types are annotated with `A`. */
export type Designator = (
  | Execution
  | { readonly kind: 'within'; readonly type: TypePattern }
  | { readonly kind: 'target'; readonly type: TypePattern; readonly isThis?: boolean }
  | { readonly kind: '@annotation' | '@within' | '@target'; readonly annotation: AnnotationLeaf }
  | { readonly kind: 'args'; readonly types: readonly (TypePattern | Gap)[] }
  | { readonly kind: 'bean'; readonly name: string }
  | { readonly kind: 'custom'; readonly pointcut: Pointcut }
) & { readonly bindings?: readonly Binding[] };

/** A use of a named pointcut, such as `services()` or `Layers.byId(id)`. */
export interface Reference {
  readonly kind: 'reference';
  readonly owner: NamePattern | undefined;
  readonly name: string;
  /** Each is a declared name, a type or `*`. */
  readonly args: readonly string[];
  /** The expression and the offset say where to put the caret in an error. */
  readonly expression: string;
  readonly offset: number;
}

/** A pointcut as it was written. `text` is an expression that has not been parsed yet. */
export type PointcutSyntax = Logic<Designator | Reference | { readonly kind: 'text'; readonly expression: string }>;

/** A pointcut with every expression parsed and every reference replaced by what it names. */
export type PointcutTree = Logic<Designator>;

export function isNegation<Leaf extends { kind: string }>(node: Logic<Leaf>): node is Negation<Leaf> {
  return node.kind === 'not';
}

export function isJunction<Leaf extends { kind: string }>(node: Logic<Leaf>): node is Junction<Leaf> {
  return node.kind === 'and' || node.kind === 'or';
}

export function leavesOf<Leaf extends { kind: string }>(node: Logic<Leaf>): Leaf[] {
  if (isNegation(node)) return leavesOf(node.operand);
  return isJunction(node) ? node.operands.flatMap((operand) => leavesOf(operand)) : [node];
}

export function mapLeaves(node: PointcutTree, replace: (leaf: Designator) => PointcutTree): PointcutTree {
  if (isNegation(node)) return { kind: 'not', operand: mapLeaves(node.operand, replace) };
  if (!isJunction(node)) return replace(node);
  return { kind: node.kind, operands: node.operands.map((operand) => mapLeaves(operand, replace)) };
}

export function hasWildcard({ text }: NamePattern): boolean {
  return text.includes('*') || text.includes(GAP);
}

export function namePattern(text: string): NamePattern {
  return { kind: 'name', text, segments: text.split(/(\.\.)|\./).filter(Boolean) };
}

/** Builds `execution(* name(..))`. */
export function executionOf(name: string | RegExp): Execution {
  const types = { returnType: ANY_TYPE, declaringType: ANY_TYPE };
  return { kind: 'execution', annotations: [], modifiers: [], ...types, name, parameters: [GAP] };
}
