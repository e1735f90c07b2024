// @lazy-part decorator-checks
import { isDeepStrictEqual } from 'node:util';
import type { AnnotationType, AnnotationUse, Class, QualifierValue } from '@beanery/core';
import {
  attributesOf,
  behaviourOf,
  classInfo,
  findRecord,
  findUse,
  isBuiltInAnnotation,
  isDependencyDescriptor,
  markers,
  type BeanNode,
  type ComponentAttributes,
} from '@beanery/core/spi';
import type { Misuse } from './misuse';

/** The built-in annotations of which only the first use is read. The others add up, as conditions do. */
const READ_ONCE = new Set([
  'Scope',
  'Order',
  'Lazy',
  'Autowired',
  'Value',
  'Typed',
  'Lookup',
  'ConfigurationProperties',
]);

const qualifiersByNodes = new WeakMap<readonly BeanNode[], ReadonlySet<string | symbol>>();

/** Finds an annotation in `uses` that is there twice and says two things, of which the later one is not read. */
export function repetitionIn(uses: readonly AnnotationUse[], nodes: readonly BeanNode[]): Misuse | undefined {
  const type = droppedAnnotationIn(uses, nodes);
  if (type === undefined) return undefined;
  const isStereotype = type.annotationId === markers.component.annotationId;
  return {
    list: 'warnings',
    code: 'repeated-decorator',
    complaint: isStereotype
      ? 'has two stereotypes, and an option of the second is ignored'
      : `has @${type.annotationName} twice, and the second is ignored`,
    fix: isBuiltInAnnotation(type)
      ? 'keep one.'
      : 'keep one, or create it with { repeatable: true } and read it with getAnnotations.',
  };
}

function droppedAnnotationIn(uses: readonly AnnotationUse[], nodes: readonly BeanNode[]): AnnotationType | undefined {
  return uses.find((use, position) => {
    const earlier = uses.slice(0, position).filter(({ type }) => type.annotationId === use.type.annotationId);
    // Writing a setting above a composed decorator is the way to override what that brings.
    if (earlier.length === 0 || use.isComposed) return false;
    if (use.type.annotationId === markers.component.annotationId) return dropsComponentOption(use, earlier);
    if (isDeepStrictEqual(use.attributes, earlier[0].attributes)) return false;
    if (isBuiltInAnnotation(use.type)) return READ_ONCE.has(use.type.annotationName);
    return isReadOnce(use.type) && !isQualifier(use.type, nodes);
  })?.type;
}

/** An annotation with `imports` or `check` is an error when it is repeated, and is reported as that. */
function isReadOnce(type: AnnotationType): boolean {
  return type.repeatable !== true && behaviourOf(type) === undefined;
}

/** Every use of a qualifier counts. An annotation is one if an injection point of some bean asks for it. */
function isQualifier(annotation: AnnotationType, nodes: readonly BeanNode[]): boolean {
  let qualifiers = qualifiersByNodes.get(nodes);
  if (qualifiers === undefined) {
    const asked = nodes.flatMap(({ type, definition }) => [
      ...qualifiersOf(definition.inject),
      ...(type === undefined ? [] : classInfo(type).lineage.flatMap(qualifiersAskedIn)),
    ]);
    qualifiers = new Set(
      asked.map((each) => (typeof each === 'string' ? each : ('type' in each ? each.type : each).annotationId)),
    );
    qualifiersByNodes.set(nodes, qualifiers);
  }
  return qualifiers.has(annotation.annotationId);
}

function qualifiersAskedIn(owner: Class): QualifierValue[] {
  const { annotations = [], parameters = [], members = [] } = findRecord(owner) ?? {};
  const injected = members.filter((member) => findUse(member.annotations, markers.autowired));
  const onPoints = [
    parameters,
    members.map((member) => member.parameters),
    injected.map((member) => member.annotations),
  ].flat(3);
  const listed = attributesOf(onPoints, markers.autowired).flatMap(({ dependency, inject = [] }) => [
    dependency,
    ...inject,
  ]);
  return [
    ...onPoints,
    ...qualifiersOf(listed),
    ...qualifiersOf(findUse(annotations, markers.component)?.attributes.inject),
  ];
}

function qualifiersOf(dependencies: readonly unknown[] = []): QualifierValue[] {
  return dependencies.filter(isDependencyDescriptor).flatMap(({ qualifiers = [] }) => qualifiers);
}

/** The name comes from the first stereotype that has one, and every other option from the first stereotype. */
function dropsComponentOption(use: AnnotationUse, earlier: readonly AnnotationUse[]): boolean {
  const optionsOf = ({ attributes }: AnnotationUse): ComponentAttributes => attributes as ComponentAttributes;
  const name = earlier.map((each) => optionsOf(each).name).find(Boolean) ?? optionsOf(use).name;
  const read: Record<string, unknown> = { ...optionsOf(earlier[0]), name };
  return Object.entries(optionsOf(use)).some(
    ([key, value]) => value !== undefined && !isDeepStrictEqual(value, read[key]),
  );
}
