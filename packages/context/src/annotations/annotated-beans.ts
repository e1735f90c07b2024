// @lazy-part annotations
import type { AnnotatedElement, AnnotatedMethod, AnnotationType, Class } from '@beanery/core';
import {
  behaviourOf,
  classInfo,
  declarationsIn,
  findRecord,
  isDeclaredAsync,
  origins,
  type AnnotatedDeclaration,
  type BeanNode,
  type Container,
  type MemberRecord,
} from '@beanery/core/spi';
import { memberNameText } from '@beanery/support';

/** The annotations with `imports` or a `check` that a class carries, on itself or on a member. */
export function annotationsWithBehaviourOn(type: Class): AnnotationType[] {
  const found = new Set<AnnotationType>();
  for (const owner of classInfo(type).lineage) {
    const record = findRecord(owner);
    if (record === undefined) continue;
    for (const { annotations } of [record, ...record.members]) {
      for (const use of annotations) if (behaviourOf(use.type) !== undefined) found.add(use.type);
    }
  }
  // A superclass's annotation may be one that is not inherited.
  return [...found].filter((annotation) => declarationsIn(annotation, type).length > 0);
}

/** One element for each use in `declaration`. */
export function elementsOf<Attributes>(
  { beanName, scope }: BeanNode,
  beanClass: Class,
  { member, site, attributes }: AnnotatedDeclaration<Attributes>,
): AnnotatedElement<Attributes>[] {
  const isAsync = member?.kind === 'method' && isDeclaredAsync(beanClass, member.name, member.isStatic);
  const label = labelOf(beanClass, member);
  return attributes.map((each) => ({
    beanName,
    beanClass,
    scope,
    member: member?.name,
    isAsync,
    label,
    // A getter, because finding the line is slow and only a message needs it.
    get location() {
      return site?.location;
    },
    attributes: each,
  }));
}

function labelOf(type: Class, member: MemberRecord | undefined): string {
  if (member === undefined) return origins.simpleNameOf(type);
  return `${origins.simpleNameOf(type)}.${memberNameText(member.name)}${member.kind === 'method' ? '()' : ''}`;
}

/** Whether the member is a method that can be called on an instance by its name. */
export function isInstanceMethod(member: MemberRecord | undefined): boolean {
  return member?.kind === 'method' && !member.isStatic && member.privateAccess === undefined;
}

/** Each use of the annotation on a method of the beans. A singleton that exists is judged by its actual class. */
export function annotatedMethodsOf<Attributes>(
  annotation: AnnotationType<Attributes>,
  container: Container,
): AnnotatedMethod<Attributes>[] {
  return container.catalog.nodesInFocus.flatMap((node) => {
    const type = container.actualTypeOf(node);
    if (type === undefined || container.states.of(node).value === null) return [];
    return declarationsIn(annotation, type)
      .filter(({ member }) => isInstanceMethod(member))
      .flatMap((declaration) => elementsOf(node, type, declaration))
      .map(({ member, ...element }) => ({
        ...element,
        method: member as string | symbol,
        getBean: () => container.obtain(node) as object,
        getBeanAsync: () => container.obtainAsync(node) as Promise<object>,
      }));
  });
}
