// Finds the annotations that a pointcut asks for, in places where its advice does not reach them.
import type { Class, ProblemRow } from '@beanery/core';
import { emittedTypes, origins, type MemberRecord } from '@beanery/core/spi';
import { memberNameText } from '@beanery/support';
import { isCallable } from '../pointcut/target';
import {
  executionOf,
  isJunction,
  isNegation,
  leavesOf,
  type AnnotationLeaf,
  type Logic,
  type PointcutTree,
} from '../pointcut/tree';

export const NOT_ADVISABLE = 'fields, accessors, static and #private members cannot be advised';

/** Gives the annotations that a pointcut asks methods to carry, outside any negation. */
export function annotationsWantedOnMethods(tree: PointcutTree): AnnotationLeaf[] {
  if (isJunction(tree)) return tree.operands.flatMap(annotationsWantedOnMethods);
  if (tree.kind === 'execution') return tree.annotations.flatMap(({ negated, type }) => (negated ? [] : wanted(type)));
  return tree.kind === '@annotation' ? [tree.annotation] : [];
}

function wanted(node: Logic<AnnotationLeaf>): AnnotationLeaf[] {
  return isNegation(node) ? [] : isJunction(node) ? node.operands.flatMap(wanted) : [node];
}

/** Gives the annotations that a pointcut looks for on the classes of beans. */
export function annotationsTestedOnClasses(tree: PointcutTree): AnnotationLeaf[] {
  return leavesOf(tree).flatMap((leaf) => {
    if (leaf.kind === '@within' || leaf.kind === '@target') return [leaf.annotation];
    const types =
      leaf.kind === 'within' ? leavesOf(leaf.type) : leaf.kind === 'execution' ? leavesOf(leaf.declaringType) : [];
    return types.flatMap((type) =>
      type.kind === 'annotated' ? type.annotations.flatMap((each) => leavesOf(each.type)) : [],
    );
  });
}

/** Gives the pointcut as it would be if every method carried the annotations that it asks for. */
export function withoutWantedAnnotations(tree: PointcutTree): PointcutTree {
  if (isJunction(tree)) return { kind: tree.kind, operands: tree.operands.map(withoutWantedAnnotations) };
  if (tree.kind === 'execution') return { ...tree, annotations: tree.annotations.filter(({ negated }) => negated) };
  return tree.kind === '@annotation' ? executionOf('*') : tree;
}

/** It asks the prototype, since a later decorator may have turned a method into an accessor. */
export function isAdvisable(owner: Class, { name, isStatic, privateAccess }: MemberRecord): boolean {
  return !isStatic && !privateAccess && isCallable(Object.getOwnPropertyDescriptor(owner.prototype, name)?.value);
}

export function mayHoldFunction(owner: Class, { name, kind }: MemberRecord): boolean {
  const type = kind === 'method' ? Function : emittedTypes.ofMember(owner, name);
  return type === undefined || type === Object || type === Function;
}

export function memberRow(owner: Class, { name, site }: MemberRecord, note?: string): ProblemRow {
  return { name: `${origins.simpleNameOf(owner)}.${memberNameText(name)}`, location: site.location, note };
}
