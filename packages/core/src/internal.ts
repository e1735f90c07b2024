// What sibling packages need and users do not. The installed package has no path to it.
export { isDependencyDescriptor, UNDEFINED_KEY } from './api/dependencies';
export { describeKey, isClass, isClassSyntax, isToken, scopedToken } from './api/keys';
export type { PreparedValue, ValueResolver } from './api/value-resolver';
export { installWeaverProvider } from './api/weaver';
export type { BeanInfo, Weaver, WeaverHost, WeaverProvider, Weaving } from './api/weaver';
export { badArgument, wrongArgument } from './diagnostics/arguments';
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
  hasDecoratedMembers,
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
export { decoratedClasses, findRecord, memberNameText } from './metadata/store';
export type { ClassRecord, MemberName, MemberRecord } from './metadata/store';
export { disguise, subclassWith } from './metadata/subclass';
export { isThenable, runAsync, runEagerly, runSync, settle, waitFor } from './runtime/work';
export type { Wait, Work } from './runtime/work';
export { describeType, isListType, isValueType } from './convert/value-type';
export { withoutValue } from './convert/failure';
export { builtInNameOf, isAnyType, isSchema, isTypedList } from './convert/value-type';
export { canGenerateCode, generate } from './runtime/generate';
export { otherReadingOf } from './convert/schema';
export { isAsyncFunction, Role, rolesOf } from './definition/callbacks';
export { INFERRED_DESTROY_METHOD } from './definition/generic-bean-definition';
export { beanTypeOf, qualifiersIn } from './definition/injection-sites';
export { parsePropertyPath, readProperty } from './definition/property-access';
export type { Registry } from './definition/registry';
export { describeContainer } from './factory/describe';
export type { BeanNode, Source as LinkedSource } from './plan/bean-node';
export { allCandidates, choose } from './plan/candidates';
export type { Catalog } from './plan/catalog';
export { lookupFault } from './plan/lookup-faults';
export { appendTo, predecessorsOf, reachableFrom, stronglyConnected } from './plan/graph';
export { compareOrders, declaredOrderOf, rankOf, sortByOrder } from './plan/order';
export type { Findings } from './plan/planner';
export { asBean } from './runtime/bean';
export type { Bean } from './runtime/bean';
export { REFRESH_FIX } from './runtime/container';
export type { Container } from './runtime/container';
export { allDependenciesOf, throwIfAny } from './runtime/disposal';
export type { Failure } from './runtime/disposal';
export type { Lookups } from './runtime/lookups';
export { PendingCalls } from './runtime/pending-calls';
export type { OpenScope } from './runtime/scopes';
export { callHook, Startup } from './runtime/startup';
export type { DefinitionReader } from './runtime/startup';
export { compilation } from './runtime/compiler/compile';
