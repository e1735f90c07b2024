// Works out where the value of each bound name comes from, once for each advised method.
import type { AnnotationUse, Class } from '@beanery/core';
import { annotationLeafOf } from './binding';
import { memoize, type Catalog } from './catalog';
import {
  argumentIndexOf,
  certainParameterTypesOf,
  compilePointcut,
  verdictOn,
  type Selector,
  type Subject,
} from './matcher';
import type { MethodModel } from './target';
import {
  GAP,
  isJunction,
  isNegation,
  type Binding,
  type Designator,
  type Gap,
  type PointcutTree,
  type TypePattern,
} from './tree';
import { compileAnnotationType, typeOfValue } from './type-patterns';
import type { ArgumentsTest } from './verdict';

/** Reads one bound value. `standInOf` gives the proxy through which the target was called, or else the target. */
export type ValueReader = (target: object, args: readonly unknown[], standInOf: (target: object) => object) => unknown;

export type BoundValues = ReadonlyMap<string, ValueReader>;

/** Gives the readers for a method that the pointcut matches. */
export type Binder = (subject: Subject, method: MethodModel) => BoundValues;

/** Gives `undefined` for a pointcut that binds nothing. The tree must have passed `boundNamesOf`. */
export function compileBinder(node: PointcutTree, catalog: Catalog): Binder | undefined {
  if (isNegation(node)) return undefined;
  if (!isJunction(node)) {
    const { bindings = [] } = node;
    if (bindings.length === 0) return undefined;
    return (subject, method) =>
      new Map(bindings.map((binding) => [binding.name, readerOf(node, binding, subject, method, catalog)]));
  }
  const binders = node.operands.flatMap((operand) => compileBinder(operand, catalog) ?? []);
  if (binders.length === 0) return undefined;
  if (node.kind === 'and') return (subject, method) => new Map(binders.flatMap((bind) => [...bind(subject, method)]));
  return firstMatching(
    binders,
    node.operands.map((operand) => compilePointcut(operand, catalog)),
  );
}

/** Of the sides of `||`, the first that matches the call gives the values. */
function firstMatching(binders: readonly Binder[], selectors: readonly Selector[]): Binder {
  return (subject, method) => {
    const sides = selectors.flatMap((select, index) => {
      const verdict = verdictOn(method, select(subject));
      return verdict === false ? [] : { verdict, values: binders[index](subject, method) };
    });
    return sides.length === 1 || sides[0].verdict === true ? sides[0].values : chosenAtEachCall(sides);
  };
}

function chosenAtEachCall(sides: readonly { verdict: true | ArgumentsTest; values: BoundValues }[]): BoundValues {
  const readerFor =
    (name: string): ValueReader =>
    (target, args, standInOf) =>
      sides.find(({ verdict }) => verdict === true || verdict(args))?.values.get(name)?.(target, args, standInOf);
  return new Map([...sides[0].values.keys()].map((name) => [name, readerFor(name)]));
}

function readerOf(
  leaf: Designator,
  { type, position }: Binding,
  { target }: Subject,
  method: MethodModel,
  catalog: Catalog,
): ValueReader {
  if (leaf.kind === 'target') return leaf.isThis ? (self, _, standInOf) => standInOf(self) : (self) => self;
  const attributesIn = (uses: readonly AnnotationUse[]): unknown => {
    const isMeant = compileAnnotationType(annotationLeafOf(type), catalog);
    return uses.find((use) => isMeant(use.type))?.attributes;
  };
  if (leaf.kind === 'args') {
    const argument = argumentReaderOf(leaf.types, position, method);
    if ((leaf.types[position] as TypePattern).kind !== 'annotated') return (_, args) => argument(args);
    const attributesOn = memoize((owner: Class) => attributesIn(catalog.annotationsOf(owner)));
    return (_, args) => attributesOn(typeOfValue(argument(args)));
  }
  const owner = leaf.kind === '@within' ? method.declaringClass : target.type;
  const attributes = attributesIn(leaf.kind === '@annotation' ? method.annotations : catalog.annotationsOf(owner));
  return () => attributes;
}

function argumentReaderOf(
  patterns: readonly (TypePattern | Gap)[],
  position: number,
  method: MethodModel,
): (args: readonly unknown[]) => unknown {
  const count = certainParameterTypesOf(method)?.length;
  if (count === undefined && patterns.includes(GAP)) {
    return (args) => args[argumentIndexOf(patterns, position, args.length)];
  }
  const index = argumentIndexOf(patterns, position, count ?? patterns.length);
  return (args) => args[index];
}
