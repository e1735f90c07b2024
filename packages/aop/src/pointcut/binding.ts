// Puts the declared names of an advice, or of a named pointcut, into a pointcut's tree.
import type { AnnotationType, BeansException, Class } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import { isAnnotationType } from './catalog';
import {
  ANY_TYPE,
  GAP,
  isJunction,
  isNegation,
  mapLeaves,
  namePattern,
  type AnnotationLeaf,
  type Binding,
  type DeclaredParameters,
  type Designator,
  type Gap,
  type Logic,
  type ParameterType,
  type PointcutTree,
  type TypePattern,
} from './tree';

/** Replaces each declared name in the designator with its type, and notes it as a binding. */
export function bindDesignator(leaf: Designator, parameters: DeclaredParameters): Designator {
  const bindings = positionsOf(leaf).flatMap(({ name, wantsAnnotation }, position): Binding[] => {
    if (name === undefined || !parameters.has(name)) return [];
    const type = parameters.get(name) ?? (wantsAnnotation ? undefined : Object);
    if (type === undefined) return [];
    if (typeof type === 'string' || isAnnotationType(type) === wantsAnnotation) return [{ name, type, position }];
    const wanted = wantsAnnotation ? 'an annotation' : 'a class';
    throw badBinding(`The parameter "${name}" stands where ${wanted} is needed.`, `declare it with ${wanted}.`);
  });
  if (bindings.length === 0) return leaf;
  return { ...bindings.reduce((typed, { position, type }) => withTypeAt(typed, position, type), leaf), bindings };
}

/** Gives the tree of a named pointcut with its own parameters, `formals`, replaced by the `args` of a reference. */
export function passArguments(
  tree: PointcutTree,
  formals: readonly string[],
  args: readonly string[],
  parameters: DeclaredParameters,
): PointcutTree {
  return mapLeaves(tree, (leaf) => {
    const bindings: Binding[] = [];
    const narrowings: Designator[] = [];
    for (const binding of leaf.bindings ?? []) {
      const name = args[formals.indexOf(binding.name)];
      if (name === '*') continue;
      const type = parameters.get(name) ?? Object;
      if (parameters.has(name) && (type === Object || type === binding.type)) bindings.push({ ...binding, name });
      else narrowings.push(bindDesignator(withOnly(leaf, binding.position, name), parameters));
    }
    const renamed = { ...leaf, bindings };
    return narrowings.length === 0 ? renamed : { kind: 'and', operands: [renamed, ...narrowings] };
  });
}

/** Gives the names that the tree binds. It throws unless every matching call gives each of them exactly one value. */
export function boundNamesOf(node: PointcutTree): string[] {
  if (isNegation(node)) {
    const [name] = boundNamesOf(node.operand);
    if (name === undefined) return [];
    throw badBinding(`The parameter "${name}" is negated, so it has no value.`, 'write its type there instead.');
  }
  const groups = isJunction(node) ? node.operands.map(boundNamesOf) : (node.bindings ?? []).map(({ name }) => [name]);
  const names = [...new Set(groups.flat())];
  for (const name of names) {
    const times = groups.filter((group) => group.includes(name)).length;
    if (node.kind === 'or' && times < groups.length) {
      throw badBinding(`The parameter "${name}" is bound on only one side of ||.`, 'bind it on every side.');
    }
    if (node.kind !== 'or' && times > 1) {
      throw badBinding(`The parameter "${name}" is bound twice.`, 'write its type in one of the two places.');
    }
  }
  return names;
}

export function badBinding(message: string, fix: string): BeansException {
  return exceptionFor({ code: 'bad-binding', message, fix });
}

/** Gives the pattern of the values that a parameter of this type takes. */
export function valuePatternOf(type: ParameterType): TypePattern {
  if (type === Object) return ANY_TYPE;
  return {
    kind: 'subtypes',
    of: typeof type === 'string' ? namePattern(type) : { kind: 'class', type: type as Class },
  };
}

export function annotationLeafOf(type: ParameterType): AnnotationLeaf {
  return typeof type === 'string' ? namePattern(type) : { kind: 'annotation', type: type as AnnotationType };
}

/** One place in a designator's brackets. It has a name if a parameter could be written there. */
interface Position {
  readonly name?: string;
  readonly wantsAnnotation: boolean;
}

function positionsOf(leaf: Designator): Position[] {
  if (leaf.kind === 'args') return leaf.types.map(positionOf);
  if (leaf.kind === 'target') return [positionOf(leaf.type)];
  return 'annotation' in leaf ? [{ name: textOf(leaf.annotation), wantsAnnotation: true }] : [];
}

function positionOf(type: TypePattern | Gap): Position {
  if (type === GAP) return { wantsAnnotation: false };
  if (type.kind === 'annotated') return { name: textOf(type.annotations[0].type), wantsAnnotation: true };
  return { name: type.kind === 'subtypes' ? textOf(type.of) : undefined, wantsAnnotation: false };
}

function textOf(pattern: TypePattern | Logic<AnnotationLeaf>): string | undefined {
  return pattern.kind === 'name' ? pattern.text : undefined;
}

function withTypeAt(leaf: Designator, position: number, type: ParameterType): Designator {
  if (leaf.kind === 'target') return { ...leaf, type: valuePatternOf(type) };
  if (leaf.kind !== 'args') return { ...leaf, annotation: annotationLeafOf(type) } as Designator;
  const pattern: TypePattern = positionOf(leaf.types[position]).wantsAnnotation
    ? { kind: 'annotated', annotations: [{ negated: false, type: annotationLeafOf(type) }], of: ANY_TYPE }
    : valuePatternOf(type);
  return { ...leaf, types: leaf.types.with(position, pattern) };
}

/** Gives the same designator with `name` written at `position`, and `*` at the other positions. */
function withOnly(leaf: Designator, position: number, name: string): Designator {
  const named = { ...withTypeAt(leaf, position, name), bindings: undefined };
  if (named.kind !== 'args') return named;
  return { ...named, types: named.types.map((type, index) => (type === GAP || index === position ? type : ANY_TYPE)) };
}
