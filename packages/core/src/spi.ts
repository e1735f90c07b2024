// The contracts that Beanery's other packages build on. The installed package has no path to this file.

// Reporting problems.
export { assertKnownOptions, badArgument, wrongArgument } from './diagnostics/arguments';
export { exceptionFor, nameException, problemsOf, toProblem } from './diagnostics/exceptions';
export { renderProblem } from './diagnostics/render';
export { mergeResults, type CheckResult } from './diagnostics/reporter';
export { runSync } from './diagnostics/run-sync';
export { formatLocation, SourceSite } from './diagnostics/source-site';

// Writing decorators.
export { isDependencyDescriptor, UNDEFINED_KEY } from './api/dependencies';
export { describeKey, isToken, scopedToken } from './api/keys';
export { asAnnotation } from './metadata/annotations';
export { annotate, bareOrCalled, EVERY_TARGET, type DecoratorFunction, type TargetKind } from './metadata/decorators';
export { builtInAnnotation, isBuiltInAnnotation, markers, type ComponentAttributes } from './metadata/markers';

// Reading classes.
export { declarationsIn, type AnnotatedDeclaration } from './classes/annotation-uses';
export { classInfo, type AnnotatedMember } from './classes/class-info';
export { beanTypeOf, qualifiersIn } from './classes/injection-sites';
export { behaviourOf, isAnyBehaviourApplied } from './metadata/annotation-behaviours';
export { emittedTypes } from './metadata/emitted-types';
export { origins, type Named } from './metadata/origins';
export { attributesOf, findUse } from './metadata/reflection';
export { decoratedClasses, findRecord, type MemberRecord } from './metadata/store';

// Converting values.
export type { PreparedValue, ValueResolver } from './api/value-resolver';
export { withoutValue } from './convert/failure';
export { validateLoosely, type Validation } from './convert/schema';
export { typeInfo } from './convert/value-type';

// Applying aspects.
export { installWeaverProvider, type BeanInfo, type Weaver, type WeaverHost, type Weaving } from './api/weaver';
export { disguise, subclassWith } from './metadata/subclass';

// Driving a container.
export { INFERRED_DESTROY_METHOD } from './closing/closer';
export { isPino, isWinston } from './closing/logger-kinds';
export { isDeclaredAsync, Role, rolesOf } from './definition/callbacks';
export { parsePropertyPath, readProperty } from './definition/property-access';
export type { Registry } from './definition/registry';
export { describeContainer } from './factory/describe';
export type { BeanNode, Source as LinkedSource } from './plan/bean-node';
export { allCandidates, choose } from './plan/candidates';
export type { Catalog } from './plan/catalog';
export { lookupFault } from './plan/lookup-faults';
export { compareOrders, declaredOrderOf, rankOf, sortByOrder } from './plan/order';
export { asBean, type Bean } from './runtime/bean';
export { compilation } from './runtime/compiler/compile';
export { REFRESH_FIX, type Container } from './runtime/container';
export { allDependenciesOf, throwIfAny, type Failure } from './runtime/disposal';
export type { Lookups } from './runtime/lookups';
export { PendingCalls } from './runtime/pending-calls';
export type { OpenScope } from './runtime/scopes';
export { callHook, Startup, type DefinitionReader } from './runtime/startup';
