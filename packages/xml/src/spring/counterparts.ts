import * as aop from '@beanery/aop';
import * as context from '@beanery/context';
import { ConversionServiceFactoryBean, DefaultConversionService } from '@beanery/core';
import type { BeanScope, Class, ConfigurableListableBeanFactory } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import { locatingErrors } from '../document/places';
import {
  ListFactoryBean,
  MapFactoryBean,
  ObjectFactoryCreatingFactoryBean,
  PropertiesFactoryBean,
  PropertyPathFactoryBean,
  SetFactoryBean,
} from './factory-beans';
import { FieldRetrievingFactoryBean, MethodInvokingFactoryBean } from './member-factory-beans';
import {
  BeanNameAutoProxyCreator,
  JdkRegexpMethodPointcut,
  NameMatchMethodPointcut,
  NameMatchMethodPointcutAdvisor,
  RegexpMethodPointcutAdvisor,
} from './name-matching';

const SPRING_CLASS = /^(?:(?:\w+\.){1,3}springframework|org\.aspectj\.lang\.annotation)\.(?:\w+\.)*(\w+)$/;
const SYSTEM_PROPERTIES_MODES = ['NEVER', 'FALLBACK', 'OVERRIDE'];
const PROXY_SETTINGS = ['proxyTargetClass', 'optimize', 'exposeProxy', 'frozen', 'opaque'];

/** Gives a subclass that accepts and ignores the properties that mean something only on the JVM. */
function ignoring(base: Class, properties: readonly string[]): Class {
  const subclass = class extends (base as new () => object) {};
  for (const name of properties) Object.defineProperty(subclass.prototype, name, { set() {} });
  return Object.defineProperty(subclass, 'name', { value: base.name });
}

/** Gives a subclass whose problems, such as a missing file, point at its `<bean>`. */
function locating(base: new () => context.PropertyPlaceholderConfigurer | context.PropertyOverrideConfigurer): Class {
  const subclass = class extends (base as new () => context.PropertyOverrideConfigurer) {
    #beanName = '';

    setBeanName(name: string): void {
      this.#beanName = name;
    }

    override postProcessBeanFactory(factory: ConfigurableListableBeanFactory): void | Promise<void> {
      const place = factory.getBeanDefinition(this.#beanName).source;
      return locatingErrors(place, () => super.postProcessBeanFactory(factory));
    }
  };
  return Object.defineProperty(subclass, 'name', { value: base.name });
}

/** Stands for Spring's processors of annotations, whose features are always on here. */
class AlwaysOn {}

class CustomScopeConfigurer {
  scopes: ReadonlyMap<string, BeanScope> = new Map();

  postProcessBeanFactory(factory: ConfigurableListableBeanFactory): void {
    for (const [name, scope] of this.scopes) factory.registerScope(name, scope);
  }
}

class SpringPlaceholderConfigurer extends context.PropertyPlaceholderConfigurer {
  static override readonly name = 'PropertyPlaceholderConfigurer';

  setPlaceholderPrefix(prefix: string): void {
    assertUsualSyntax(prefix, '${');
  }

  setPlaceholderSuffix(suffix: string): void {
    assertUsualSyntax(suffix, '}');
  }

  setValueSeparator(separator: string): void {
    assertUsualSyntax(separator, ':');
  }

  setSystemPropertiesModeName(mode: string): void {
    this.localOverride ||= putsFilesFirst(mode);
  }

  setSystemPropertiesMode(mode: string | number): void {
    this.setSystemPropertiesModeName(SYSTEM_PROPERTIES_MODES[Number(mode)] ?? String(mode));
  }
}

function assertUsualSyntax(given: string, usual: string): void {
  if (given === usual) return;
  const message = `Placeholders cannot be written with "${given}" in place of "${usual}".`;
  throw exceptionFor({
    code: 'bad-definition',
    message,
    fix: 'remove the property, and write them as ${key:default}.',
  });
}

/** Whether Spring's `system-properties-mode` lets a configurer's files beat the environment. */
export function putsFilesFirst(mode: string | undefined): boolean {
  return /(NEVER|FALLBACK)$/.test(mode ?? '');
}

const PlaceholderConfigurer = ignoring(locating(SpringPlaceholderConfigurer), ['searchSystemEnvironment']);
const MessageSource = ignoring(context.ResourceBundleMessageSource, ['cacheSeconds', 'cacheMillis']);
const AutoProxyCreator = ignoring(aop.DefaultAdvisorAutoProxyCreator, [...PROXY_SETTINGS, 'order']);

const COUNTERPARTS: Readonly<Record<string, unknown>> = {
  DefaultAdvisorAutoProxyCreator: AutoProxyCreator,
  AspectJAwareAdvisorAutoProxyCreator: AutoProxyCreator,
  AnnotationAwareAspectJAutoProxyCreator: AutoProxyCreator,
  ProxyFactoryBean: ignoring(aop.ProxyFactoryBean, [...PROXY_SETTINGS, 'proxyInterfaces', 'interfaces']),
  AspectJExpressionPointcut: aop.AspectJExpressionPointcut,
  AspectJExpressionPointcutAdvisor: aop.AspectJExpressionPointcutAdvisor,
  DefaultPointcutAdvisor: aop.DefaultPointcutAdvisor,
  NameMatchMethodPointcut,
  NameMatchMethodPointcutAdvisor,
  JdkRegexpMethodPointcut,
  RegexpMethodPointcutAdvisor,
  BeanNameAutoProxyCreator: ignoring(BeanNameAutoProxyCreator, [...PROXY_SETTINGS, 'order']),
  MethodBeforeAdviceInterceptor: aop.MethodBeforeAdviceInterceptor,
  AfterAdviceInterceptor: aop.AfterAdviceInterceptor,
  AfterReturningAdviceInterceptor: aop.AfterReturningAdviceInterceptor,
  ThrowsAdviceInterceptor: aop.ThrowsAdviceInterceptor,
  SingletonTargetSource: aop.SingletonTargetSource,

  PropertyPlaceholderConfigurer: PlaceholderConfigurer,
  PropertySourcesPlaceholderConfigurer: PlaceholderConfigurer,
  PropertyOverrideConfigurer: locating(context.PropertyOverrideConfigurer),
  ConversionServiceFactoryBean,
  FormattingConversionServiceFactoryBean: ConversionServiceFactoryBean,
  DefaultConversionService,
  ResourceBundleMessageSource: MessageSource,
  ReloadableResourceBundleMessageSource: MessageSource,
  SimpleApplicationEventMulticaster: context.SimpleApplicationEventMulticaster,
  CustomScopeConfigurer,

  ListFactoryBean,
  SetFactoryBean,
  MapFactoryBean,
  PropertiesFactoryBean,
  PropertyPathFactoryBean,
  FieldRetrievingFactoryBean,
  MethodInvokingFactoryBean,
  ObjectFactoryCreatingFactoryBean,
  MethodInvokingBean: MethodInvokingFactoryBean,

  AutowiredAnnotationBeanPostProcessor: AlwaysOn,
  CommonAnnotationBeanPostProcessor: AlwaysOn,
  RequiredAnnotationBeanPostProcessor: AlwaysOn,
  ConfigurationClassPostProcessor: AlwaysOn,

  // This one is for `<context:component-scan>`.
  Component: context.Component,
  Service: context.Service,
  Repository: context.Repository,
  Controller: context.Controller,
  Configuration: context.Configuration,
  Aspect: aop.Aspect,
  FullyQualifiedAnnotationBeanNameGenerator: (_type: Class, qualifiedName: string): string => qualifiedName,
};

export const SPRING_NAMES: readonly string[] = Object.keys(COUNTERPARTS);

/** The keys are simple names, since Spring has moved its classes between packages, and its imitations have their own. */
export function counterpartOf(qualifiedName: string): unknown {
  const name = SPRING_CLASS.exec(qualifiedName)?.[1];
  return name !== undefined && Object.hasOwn(COUNTERPARTS, name) ? COUNTERPARTS[name] : undefined;
}
