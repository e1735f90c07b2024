// What sibling packages need and users do not. The installed package has no path to it.
export { isDependencyDescriptor } from './api/dependencies';
export { describeKey, isClass, isToken } from './api/keys';
export type { PreparedValue, ValueResolver } from './api/value-resolver';
export { installWeaverProvider } from './api/weaver';
export type { BeanInfo, Weaver, WeaverHost, WeaverProvider, Weaving } from './api/weaver';
export { exceptionFor, nameException, problemsOf, toProblem } from './diagnostics/exceptions';
export { nearestNames } from './diagnostics/nearest';
export { messageOf, renderProblem, renderProblems } from './diagnostics/render';
export { formatLocation, SourceSite } from './diagnostics/source-site';
export { asAnnotation } from './metadata/annotations';
export { annotate, bareOrCalled, EVERY_TARGET } from './metadata/decorators';
export type { DecoratorFunction, TargetKind } from './metadata/decorators';
export { builtInAnnotation, isBuiltInAnnotation, markers } from './metadata/markers';
export type { AutowiredAttributes, ComponentAttributes } from './metadata/markers';
export { fileOf, qualifiedNameOf, recordOrigin, simpleNameOf, usePackageRule } from './metadata/origins';
export type { Named } from './metadata/origins';
export {
  annotatedMembersOf,
  attributesOf,
  classAnnotationsOf,
  classOf,
  declaredPropertyType,
  emittedParameterTypes,
  emittedReturnType,
  emittedType,
  findUse,
  hasEmittedTypes,
  hasMethod,
  isObject,
  isPlainObject,
  keysOf,
  lineageOf,
  memberAnnotationsOf,
  ownMemberOf,
} from './metadata/reflection';
export type { AnnotatedMember } from './metadata/reflection';
export { decoratedClasses, findRecord } from './metadata/store';
export type { ClassRecord, MemberName, MemberRecord } from './metadata/store';
export { disguise, subclassWith } from './metadata/subclass';
export { isThenable, runAsync, runSync, settle, waitFor } from './runtime/work';
export type { Wait, Work } from './runtime/work';
export { describeType, isListType, isValueType } from './convert/value-type';
export { withoutValue } from './convert/failure';
export { builtInNameOf, isAnyType, isSchema, isTypedList } from './convert/value-type';
export { canGenerateCode, generate } from './runtime/generate';
export { otherReadingOf } from './convert/schema';
