export { AnnotationSupport } from './api/annotation-support';
export type { AnnotatedElement, AnnotatedMethod, AnnotationBehaviour, AnnotationCheck } from './api/annotation-support';
export type { AnnotationType, AnnotationUse, QualifierValue, TextQualifier } from './api/annotation-type';
export type {
  AutowireMode,
  BeanDefinition,
  BeanDefinitionRegistry,
  BeanDefinitionSettings,
  ConstructorArgument,
  ConstructorArguments,
  DefinitionReflector,
  MethodOverride,
  PropertyValue,
  PropertyValues,
  SourcePlace,
} from './api/bean-definition';
export { BeanFactory } from './api/bean-factory';
export type { ConfigurableListableBeanFactory, ListableBeanFactory } from './api/bean-factory';
export type { BeanHandle, BeanLookup, GetBeanOptions } from './api/bean-lookup';
export type { ObjectProvider } from './api/object-provider';
export { BeanPostProcessor } from './api/bean-post-processor';
export type { Logger } from './api/logger';
export { lazy, listOf, mapOf, optional, provider, qualified, setOf, value } from './api/dependencies';
export type { Dependency, DependencyDescriptor, Injected, InjectedArguments, KeyReference } from './api/dependencies';
export {
  BeanDefinitionRegistryPostProcessor,
  BeanFactoryPostProcessor,
  DisposableBean,
  FactoryBean,
  InjectionPoint,
  Ordered,
  PriorityOrdered,
} from './api/extension-points';
export type {
  BeanFactoryAware,
  BeanNameAware,
  InitializingBean,
  InstantiationStrategy,
  MethodReplacer,
  SmartFactoryBean,
  SmartInitializingSingleton,
} from './api/extension-points';
export { token } from './api/keys';
export type { Class, Key, Ref, Token } from './api/keys';
export type { Problem, ProblemDraft, ProblemRow } from './api/problem';
export type { BeanScope, ScopeHandle } from './api/scopes';
export { DataSize, Duration, Integer, Properties } from './api/value-types';
export type { Converted, EnumObject, StandardResult, StandardSchema, ValueType } from './api/value-types';
export type { AdviceDescription } from './api/weaver';
export { assertKnownOptions, badArgument } from './diagnostics/arguments';
export {
  ApplicationContextException,
  BeanCreationException,
  BeanCurrentlyInCreationException,
  BeanDefinitionOverrideException,
  BeanDefinitionStoreException,
  BeanNotOfRequiredTypeException,
  BeansException,
  NoSuchBeanDefinitionException,
  NoUniqueBeanDefinitionException,
  ScopeNotActiveException,
  UnsatisfiedDependencyException,
} from './diagnostics/exceptions';
export { AsyncLocal, runDetached } from './api/async-local';
export { shareAcrossCopies } from './api/shared-keys';
export { getAnnotatedMembers, getAnnotation, getAnnotations } from './classes/read-annotations';
export { composeAnnotations, createAnnotation, Order } from './metadata/annotations';
export type { Annotation, AnnotationOptions, AnnotationWith } from './metadata/annotations';
export type { CheckedMethodAnnotator, ConstructorInjector, Injector, ListenerAnnotator } from './metadata/checked';
export type { Annotator, ClassAnnotator, ClassOrMethodAnnotator, MethodAnnotator } from './metadata/decorator-types';
export { ConversionServiceFactoryBean, DefaultConversionService } from './convert/conversion-service';
export type { AnyConverter } from './convert/conversion-service';
export { ConversionService } from './convert/converters';
export type { Converter, ConverterFactory, ConvertiblePair, GenericConverter, SourceType } from './convert/converters';
export { ConversionFailedException } from './convert/failure';
export type {
  BeanDescription,
  ChoiceReason,
  EdgeDescription,
  EdgeKind,
  FactoryDescription,
  SkippedBeanDescription,
  UncheckedPointDescription,
} from './api/description';
export { BeanDefinitionBuilder } from './definition/bean-definition-builder';
export { GenericBeanDefinition, MutablePropertyValues } from './definition/generic-bean-definition';
export {
  ManagedList,
  ManagedMap,
  RuntimeBeanNameReference,
  RuntimeBeanReference,
  TypedStringValue,
} from './definition/value-specs';
export type { ManagedCollectionOptions } from './definition/value-specs';
export { DefaultListableBeanFactory } from './factory/default-listable-bean-factory';
