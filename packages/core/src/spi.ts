// The contracts that Beanery's other packages build on. The installed package has no path to this file.

// Reporting problems.
export { assertKnownOptions, badArgument, wrongArgument } from './diagnostics/arguments';
export { exceptionFor, problemsOf, toProblem } from './diagnostics/exceptions';
export { renderProblem } from './diagnostics/render';
export { mergeResults, type CheckResult } from './diagnostics/reporter';
export { runSync } from './diagnostics/run-sync';
export { formatLocation, SourceSite, type DecoratedElement } from './diagnostics/source-site';

// Writing decorators.
export { isDependencyDescriptor, UNDEFINED_KEY } from './api/dependencies';
export { describeKey, isToken, scopedToken } from './api/keys';
export { builtInToken, firstCopyOf, ownCopyOf } from './api/shared-keys';
export { asAnnotation } from './metadata/annotations';
export { annotate, bareOrCalled, EVERY_TARGET, type DecoratorFunction, type TargetKind } from './metadata/decorators';
export { isDeclaredCallback } from './definition/callbacks';
export { builtInAnnotation, isBuiltInAnnotation, markers, type ComponentAttributes } from './metadata/markers';

// Reading classes.
export { declarationsIn, type AnnotatedDeclaration } from './classes/annotation-uses';
export { classInfo, type AnnotatedMember } from './classes/class-info';
export { Capability } from './classes/capabilities';
export { isDeclaredAsync } from './classes/methods';
export { hasRole } from './classes/roles';
export { beanTypeOf, qualifiersIn } from './classes/injection-sites';
export { behaviourOf, isAnyBehaviourApplied } from './metadata/annotation-behaviours';
export { collectionType } from './convert/value-type';
export { declaredTypes, type Declaration, type DeclaredMethod, type DeclaredType } from './metadata/declared-types';
export { genericKey, typeArgumentsFit, WILDCARD, type TypeArgument } from './metadata/generic-keys';
export { emittedTypes } from './metadata/emitted-types';
export { origins, type Named } from './metadata/origins';
export { attributesOf, findUse } from './metadata/reflection';
export { decoratedClasses, findRecord, type MemberRecord } from './metadata/store';
export { wrappers } from './metadata/wrappers';

// Converting values.
export type { PreparedValue, ValueResolver } from './api/value-resolver';
export { withoutValue } from './convert/failure';
export { validateLoosely, type Validation } from './convert/schema';
export { typeInfo } from './convert/value-type';

// Applying aspects.
export { installWeaverProvider, type BeanInfo, type Weaver, type WeaverHost, type Weaving } from './api/weaver';
export { disguise, subclassWith } from './metadata/subclass';

// Writing definitions.
export { INFERRED_DESTROY_METHOD } from './closing/closer';
export { parsePropertyPath, readProperty } from './definition/property-access';
export type { BeanModule } from './api/bean-module';
export { createModuleTable, type ModuleTable } from './plan/module-table';
export type { Registry } from './definition/registry';

// Driving a container.
export type { Container } from './factory/container';
export { describeContainer } from './factory/describe';
export { PostProcessors, type DefinitionReader } from './factory/post-processors';
export { checkIsClosed } from './factory/unclosed-beans';
export { SingletonStart } from './factory/singleton-start';
export type { BeanNode } from './plan/bean-node';
export { NodeFeed } from './plan/node-feed';
export { ordering } from './plan/order';
export { throwIfAny } from './runtime/disposal';
export type { Failure } from './runtime/gate';
export { callHook } from './runtime/hooks';
export type { OpenScope } from './runtime/scopes/open-scope';
export type { BeanState } from './runtime/state';
