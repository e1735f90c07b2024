import { hasMethod, nearestNames, runAsync, type Procedure } from '@beanery/support';
import type { AnnotationType } from '../api/annotation-type';
import type { BeanDefinition } from '../api/bean-definition';
import { BeanFactory, type ConfigurableListableBeanFactory } from '../api/bean-factory';
import type { GetBeanOptions } from '../api/bean-lookup';
import type { Dependency, DependencyDescriptor } from '../api/dependencies';
import type { ObjectProvider } from '../api/object-provider';
import type { BeanPostProcessor } from '../api/bean-post-processor';
import type { FactoryDescription } from '../api/description';
import type { InstantiationStrategy } from '../api/extension-points';
import type { Class } from '../api/keys';
import type { Problem, ProblemDraft } from '../api/problem';
import type { BeanScope, ScopeHandle } from '../api/scopes';
import { Role, rolesOf } from '../classes/roles';
import { mergeDefinitions } from '../definition/merge';
import { assertBeanName, wrongArgument } from '../diagnostics/arguments';
import { exceptionFor } from '../diagnostics/exceptions';
import { runSync } from '../diagnostics/run-sync';
import { SourceSite } from '../diagnostics/source-site';
import type { BeanNode } from '../plan/bean-node';
import { choose } from '../plan/candidates';
import { APPLICATION_SCOPE } from '../plan/definition-resolver';
import { mapByName } from '../plan/collections';
import { isPublic } from '../plan/visibility';
import { throwIfAny } from '../runtime/disposal';
import type { Failure } from '../runtime/gate';
import { obtain, obtainAsync } from '../runtime/obtain';
import { nodesOfType } from '../runtime/revealed-types';
import { OpenScope } from '../runtime/scopes/open-scope';
import {
  annotationOnBean,
  destroyNamedSingleton,
  existingSingleton,
  isBeanOfType,
  isPrototypeBean,
  isSingletonBean,
  nodesWithAnnotation,
  typeOfBean,
} from './bean-queries';
import { Container } from './container';
import { convertingResolver } from './converting-resolver';
import { describeContainer } from './describe';
import { autowireObject, destroyObject, unregisteredBeanOf } from './foreign-objects';
import { SingletonStart } from './singleton-start';

/**
 * A container that works alone: register definitions, then ask for beans. Each request first checks everything that
 * the bean needs. An application context adds scanning, configuration, events and the detection of post-processors.
 */
export class DefaultListableBeanFactory implements ConfigurableListableBeanFactory {
  /** @internal */
  readonly container: Container = new Container(convertingResolver());
  #parent: DefaultListableBeanFactory | undefined;

  /** The factory sees its parent's beans and may shadow them; the parent creates and destroys its own. */
  constructor(parent?: DefaultListableBeanFactory) {
    this.container.extensions.awareSetters.set('setBeanFactory', () => this);
    this.container.catalog.addBuiltIn('beanFactory', [DefaultListableBeanFactory, BeanFactory], () => this);
    if (parent !== undefined) this.setParentBeanFactory(parent);
  }

  getBean<T>(key: Class<T>, options?: GetBeanOptions): T;
  getBean<T>(dependency: DependencyDescriptor<T>, options?: GetBeanOptions): T;
  getBean<T>(name: string, type: Class<T>): T;
  getBean(name: string, options?: GetBeanOptions): unknown;
  getBean(key: Dependency, typeOrOptions?: Class | GetBeanOptions): unknown {
    return this.container.lookups.get(key, typeOrOptions, undefined);
  }

  getBeanAsync<T>(key: Class<T>, options?: GetBeanOptions): Promise<T>;
  getBeanAsync<T>(dependency: DependencyDescriptor<T>, options?: GetBeanOptions): Promise<T>;
  getBeanAsync<T>(name: string, type: Class<T>): Promise<T>;
  getBeanAsync(name: string, options?: GetBeanOptions): Promise<unknown>;
  getBeanAsync(key: Dependency, typeOrOptions?: Class | GetBeanOptions): Promise<unknown> {
    return this.container.lookups.getAsync(key, typeOrOptions, undefined);
  }

  getBeanProvider<T>(key: Class<T>): ObjectProvider<T> {
    return this.container.lookups.providerFor({ key }, undefined);
  }

  getBeansOfType<T>(type: Class<T>): Map<string, T> {
    return this.#beansOf(nodesOfType(this.container, type).filter(isPublic)) as Map<string, T>;
  }

  getBeanNamesForType(type: Class): string[] {
    return nodesOfType(this.container, type)
      .filter(isPublic)
      .map(({ name }) => name);
  }

  getBeansWithAnnotation(annotation: AnnotationType): Map<string, unknown> {
    return this.#beansOf(nodesWithAnnotation(this.container, annotation).filter(isPublic));
  }

  getBeanNamesForAnnotation(annotation: AnnotationType): string[] {
    return nodesWithAnnotation(this.container, annotation)
      .filter(isPublic)
      .map(({ name }) => name);
  }

  findAnnotationOnBean<Attributes>(name: string, annotation: AnnotationType<Attributes>): Attributes | undefined {
    return annotationOnBean(this.container, name, annotation);
  }

  getBeanDefinitionNames(): string[] {
    return [...this.container.catalog.registry.definitions.keys()];
  }

  getBeanDefinitionCount(): number {
    return this.container.catalog.registry.definitions.size;
  }

  getAliases(name: string): string[] {
    const { registry } = this.container.catalog;
    const canonical = registry.canonicalName(name);
    if (this.#parent !== undefined && !this.containsLocalBean(name)) return this.#parent.getAliases(name);
    return [canonical, ...registry.aliasesOf(canonical)].filter((other) => other !== name);
  }

  containsBean(name: string): boolean {
    return this.containsLocalBean(name) || choose(this.container.catalog, { key: name }).node !== undefined;
  }

  /** Answers as `containsBean` does, without asking the parent. */
  containsLocalBean(name: string): boolean {
    assertBeanName(name);
    const { catalog } = this.container;
    const node = catalog.named(name);
    return node !== undefined ? isPublic(node) : catalog.registry.definitions.has(catalog.registry.canonicalName(name));
  }

  containsBeanDefinition(name: string): boolean {
    return this.container.catalog.registry.definitions.has(name);
  }

  isSingleton(name: string): boolean {
    return isSingletonBean(this.container, name);
  }

  isPrototype(name: string): boolean {
    return isPrototypeBean(this.container, name);
  }

  getType(name: string): Class | undefined {
    return typeOfBean(this.container, name);
  }

  isTypeMatch(name: string, type: Class): boolean {
    return isBeanOfType(this.container, name, type);
  }

  getSingleton(name: string): unknown {
    return existingSingleton(this.container, name)?.value;
  }

  containsSingleton(name: string): boolean {
    return existingSingleton(this.container, name) !== undefined;
  }

  destroySingleton(name: string): Promise<void> {
    return destroyNamedSingleton(this.container, name);
  }

  registerBeanDefinition(name: string, definition: BeanDefinition): void {
    this.container.catalog.registry.register(name, definition);
  }

  removeBeanDefinition(name: string): void {
    this.getBeanDefinition(name);
    this.container.catalog.registry.remove(name);
  }

  /** Gives the registered object itself. After editing it once beans have been asked for, call {@link clearMetadataCache}. */
  getBeanDefinition(name: string): BeanDefinition {
    const { registry } = this.container.catalog;
    const definition = registry.definitions.get(registry.canonicalName(name));
    if (definition !== undefined) return definition;
    const [nearest] = nearestNames(name, registry.names);
    const fix =
      nearest === undefined ? 'register one, or test with containsBeanDefinition first.' : `did you mean '${nearest}'?`;
    throw exceptionFor({ code: 'missing-bean', message: `There is no definition named '${name}'.`, fix });
  }

  getMergedBeanDefinition(name: string): BeanDefinition {
    return mergeDefinitions(undefined, this.container.catalog.definitions.merged(name, this.getBeanDefinition(name)));
  }

  registerAlias(name: string, alias: string): void {
    this.container.catalog.registry.registerAlias(name, alias);
  }

  removeAlias(alias: string): void {
    this.container.catalog.registry.removeAlias(alias);
  }

  registerSingleton(name: string, bean: unknown): void {
    this.container.catalog.addObject(name, bean);
  }

  registerScope(name: string, scope?: BeanScope): void {
    if (name === 'singleton' || name === 'prototype') {
      throw exceptionFor({
        code: 'bad-option',
        message: `The scope "${name}" cannot be replaced.`,
        fix: 'choose another name.',
      });
    }
    if (scope !== undefined && !hasMethod(scope, 'get'))
      throw wrongArgument('registerScope', scope, 'an object with get(name, create)');
    this.container.scopes.register(name, scope);
    if (name !== APPLICATION_SCOPE) return;
    this.container.catalog.definitions.hasApplicationScope = true;
    this.clearMetadataCache();
  }

  /** Opens a scope without making it the current one; its `run` does that. */
  openScope(name = 'request'): ScopeHandle {
    const { container } = this;
    if (container.scopes.isOpenable(name) && container.gate.admits('scope'))
      return new OpenScope(name, container, container.lookups);
    throw exceptionFor(container.scopes.isOpenable(name) ? closingScope(name) : unknownScope(name));
  }

  addBeanPostProcessor(processor: BeanPostProcessor): void {
    if (!(rolesOf(processor) & Role.beanProcessor)) {
      throw wrongArgument(
        'addBeanPostProcessor',
        processor,
        'an object with a hook, such as postProcessAfterInitialization()',
      );
    }
    this.container.extensions.addProcessor(processor);
  }

  setParentBeanFactory(parent: DefaultListableBeanFactory): void {
    if (this.#parent !== undefined || parent.container.catalog.lineage().includes(this.container.catalog)) {
      throw exceptionFor({
        code: 'wrong-state',
        message: 'A parent is set once, and never to a descendant.',
        fix: 'make a new child.',
      });
    }
    this.#parent = parent;
    this.container.setParent(parent.container);
  }

  getParentBeanFactory(): DefaultListableBeanFactory | undefined {
    return this.#parent;
  }

  setInstantiationStrategy(strategy: InstantiationStrategy): void {
    this.container.extensions.instantiationStrategy = strategy;
    this.clearMetadataCache();
  }

  /** Lets a later definition replace an earlier one of the same name. Off by default. */
  setAllowBeanDefinitionOverriding(allow: boolean): void {
    this.container.catalog.registry.allowOverriding = allow;
  }

  /** When off, a cycle through a singleton's property is a problem too. On by default. */
  setAllowCircularReferences(allow: boolean): void {
    this.container.planner.allowCircularReferences = allow;
    this.clearMetadataCache();
  }

  /** Makes the next request read the definitions again. Singletons that exist are not rewired. */
  clearMetadataCache(): void {
    this.container.catalog.invalidate();
  }

  /** Every wiring problem of every bean, without creating one. */
  validate(): Problem[] {
    return [...this.container.checkAll().problems];
  }

  /** The beans, their dependencies and their problems, as JSON. */
  describe(): FactoryDescription {
    return describeContainer(this.container, this.validate());
  }

  /** Validates every bean, then creates the singletons that are not lazy. */
  preInstantiateSingletons(): void {
    runSync(this.#start(false), 'use preInstantiateSingletonsAsync().');
  }

  /** Does what {@link preInstantiateSingletons} does, and awaits async factories and init methods. */
  preInstantiateSingletonsAsync(): Promise<void> {
    return runAsync(this.container.watch('start', this.#start(true)));
  }

  /** Destroys the singletons, dependents first. The definitions stay, so beans can be made again. */
  destroySingletons(): Promise<void> {
    return this.container.gate.callAwaited(() => runAsync(this.container.watch('close', this.#destroy())));
  }

  createBean<T>(type: Class<T>): T {
    return obtain(unregisteredBeanOf(this.container, type), {}) as T;
  }

  async createBeanAsync<T>(type: Class<T>): Promise<T> {
    return (await obtainAsync(unregisteredBeanOf(this.container, type), {})) as T;
  }

  autowireBean<T extends object>(bean: T): T {
    autowireObject(this.container, bean);
    return bean;
  }

  destroyBean(bean: object): Promise<void>;
  destroyBean(name: string, bean: object): Promise<void>;
  destroyBean(nameOrBean: string | object, bean?: object): Promise<void> {
    return typeof nameOrBean === 'string'
      ? destroyObject(this.container, bean as object, this.container.lookups.named(nameOrBean))
      : destroyObject(this.container, nameOrBean, undefined);
  }

  *#start(canWait: boolean): Procedure<void> {
    this.container.reporter.report(this.container.checkAll());
    const singletons = new SingletonStart(this.container);
    yield* singletons.startAspects(canWait);
    yield* singletons.createEagerBeans(canWait);
  }

  *#destroy(): Procedure<void> {
    const failures: Failure[] = [];
    yield* this.container.instances.close(failures);
    this.container.gate.enter('open');
    this.clearMetadataCache();
    throwIfAny(failures);
  }

  #beansOf(nodes: readonly BeanNode[]): Map<string, unknown> {
    const beans = nodes.map((node) => this.container.obtain(node));
    return mapByName(nodes, beans);
  }
}

function unknownScope(name: string): ProblemDraft {
  return {
    code: 'unknown-scope',
    message: `There is no scope "${name}" that can be opened.`,
    fix: `use request or session, or declare it with registerScope('${name}').`,
  };
}

function closingScope(name: string): ProblemDraft {
  return {
    code: 'wrong-state',
    message: `A ${name} scope cannot be opened, because its context is destroying its beans or has closed.`,
    location: new SourceSite().location,
    fix: 'stop taking new work in the stop() of a SmartLifecycle bean, which runs before any bean is destroyed.',
  };
}
