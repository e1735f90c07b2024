export type { ClassPathOptions } from './io/class-path';
export { ClassPathResource, FileSystemResource } from './io/file-resource';
export { Resource } from './io/resource';
export type { ReadLimits } from './io/resource';
export { DefaultResourceLoader, ResourceLoader } from './io/resource-loader';
export type { ResourceLoaderAware } from './io/resource-loader';
export type { TextOptions } from './io/text';
export { UrlResource } from './io/url-resource';
export type { MessageArguments } from './message/message-format';
export { MessageSource, NoSuchMessageException } from './message/message-source';
export type { MessageLocale, MessageSourceAware } from './message/message-source';
export { ConfigurationProperties } from './env/configuration-properties';
export { PropertyOverrideConfigurer, PropertyPlaceholderConfigurer } from './env/configurers';
export { Environment } from './env/environment';
export type { EnvironmentAware, EnvironmentOptions, PropertySourceEntry } from './env/environment';
export type { PropertyDescription, ShadowedValue } from './env/description';
export { parseProperties } from './env/files/properties';
export { PropertySource } from './env/property-source-decorator';
export type { PropertySourceOptions } from './env/declared-property-sources';
export type { MutablePropertySources } from './env/sources/property-sources';
export { MapPropertySource } from './env/sources/standard-sources';
export type { PropertyTable } from './env/sources/standard-sources';
export { ResourceBundleMessageSource } from './message/resource-bundle-message-source';
export { AnnotationConfigApplicationContext } from './application/annotation-config-application-context';
export { Application, ApplicationRunner } from './application/application';
export { ApplicationArguments } from './application/application-arguments';
export { ApplicationContext } from './application/application-context';
export type { ApplicationContextAware, ContextDescription } from './application/application-context';
export { GenericApplicationContext } from './application/generic-application-context';
export type { Lifecycle, SmartLifecycle } from './application/lifecycle-processor';
export type { ContextArguments, ContextOptions } from './application/options';
export {
  ApplicationScope,
  Bean,
  DependsOn,
  Fallback,
  PostConstruct,
  PreDestroy,
  Primary,
  RequestScope,
  Scope,
  SessionScope,
} from './decorators/beans';
export type { BeanOptions } from './decorators/beans';
export { Component, Configuration, Controller, Implements, Repository, Service } from './decorators/components';
export type { ComponentOptions } from './decorators/components';
export {
  Conditional,
  ConditionalOnBean,
  ConditionalOnMissingBean,
  ConditionalOnProperty,
  Profile,
} from './decorators/conditions';
export type { Condition, ConditionContext, PropertyConditionOptions } from './decorators/conditions';
export { ComponentScan } from './decorators/imports';
export type { ComponentScanOptions, TypeFilter } from './decorators/imports';
export { Autowired, Lazy, Lookup, Qualifier, Typed, Value } from './decorators/injection';
export type { AutowiredOptions } from './decorators/injection';
export { ApplicationEventPublisher } from './event/contracts';
export type {
  ApplicationEventMulticaster,
  ApplicationEventPublisherAware,
  ApplicationListener,
  RegisteredListener,
} from './event/contracts';
export { EventListener } from './event/event-listener';
export type { EventListenerOptions } from './event/event-listener';
export {
  ApplicationContextEvent,
  ApplicationEvent,
  ContextClosedEvent,
  ContextRefreshedEvent,
  ContextStartedEvent,
  ContextStoppedEvent,
} from './application/context-events';
export { SimpleApplicationEventMulticaster } from './event/multicaster';
export { beanIndex } from './reader/bean-index';
export type { BeanIndex, IndexEntry, TypedBeanIndex } from './reader/bean-index';
export { registrar } from './reader/bean-registry';
export type { BeanRegistry } from './reader/bean-registry';
export type { BeanRegistration, BeanSupplier, ClassBinding, SingletonRegistration } from './reader/code-registration';
export { Import } from './reader/import';
export { moduleOf, scopedValue } from './reader/sources';
export type { DefinitionSource, Source } from './reader/sources';
