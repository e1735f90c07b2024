import type {
  AnnotatedMethod,
  AnnotationType,
  BeanDefinition,
  BeanDefinitionRegistryPostProcessor,
  BeanFactoryPostProcessor,
  BeanHandle,
  BeanScope,
  Class,
  DefaultListableBeanFactory,
  Dependency,
  DependencyDescriptor,
  GetBeanOptions,
  InjectedArguments,
  Key,
  ObjectProvider,
  Problem,
  ScopeHandle,
} from '@beanery/core';
import { badArgument, findRecord, SourceSite, throwIfAny, wrongArgument, type Failure } from '@beanery/core/spi';
import { hasMethod, isClass, isClassSyntax, runAsync, type Procedure } from '@beanery/support';
import { annotatedMethodsOf } from '../annotations/annotated-beans';
import { Environment } from '../env/environment';
import type { ApplicationListener } from '../event/contracts';
import { ClassPath } from '../io/class-path';
import { resolvePath } from '../io/paths';
import type { Resource } from '../io/resource';
import { DefaultResourceLoader } from '../io/resource-loader';
import type { MessageArguments } from '../message/message-format';
import { DelegatingMessageSource, type MessageLocale, type MessageRequest } from '../message/message-source';
import {
  registerInCode,
  registerObject,
  type BeanRegistration,
  type BeanSupplier,
  type ClassBinding,
  type SingletonRegistration,
} from '../reader/code-registration';
import { flattenSources, type DefinitionSource, type Source } from '../reader/sources';
import type { ApplicationContext, ContextDescription } from './application-context';
import { ContextStartedEvent, ContextStoppedEvent } from './context-events';
import { describeContext, runInNewScope } from './context-operations';
import { splitArguments, type ContextArguments, type ContextOptions } from './options';
import { awaitingRunners } from './readiness';
import type { ContextSettings } from './refresh-steps';
import { RunningContext } from './running-context';
import { addShutdownHook } from './shutdown-hook';

/** A context whose beans are registered in code. It does everything but scan folders. */
export class GenericApplicationContext implements ApplicationContext, AsyncDisposable {
  readonly #settings: ContextSettings;
  readonly #messages = new DelegatingMessageSource(() => this.#running.usable('getMessage').messageSource);
  /** A context that can be refreshed again keeps its sources. */
  readonly #sources: [Class | DefinitionSource, SourceSite | undefined][] = [];
  #running: RunningContext;

  /** Refreshes at once if there is a source. */
  constructor(...args: ContextArguments) {
    const { sources, options } = splitArguments(args);
    const { parent, classPath } = options;
    const site = new SourceSite();
    const folders =
      classPath === undefined ? undefined : [classPath].flat().map((path) => resolvePath(path, site.file));
    const roots = new ClassPath(folders, () => site.file);
    this.#settings = {
      context: this,
      options,
      environment: new Environment({ ...options, parent: parent?.getEnvironment() }),
      classPath: roots,
      resourceLoader: this.createResourceLoader(roots),
      processors: [],
      listeners: [],
      parentEvents: () => (parent && #running in parent ? parent.#running.steps.events : undefined),
    };
    this.#running = new RunningContext(this.#settings);
    if (sources.length === 0) return;
    this.register(...sources);
    this.refresh();
  }

  /** Does what the constructor does, but awaits async beans and ES modules. */
  static async create<Context extends GenericApplicationContext>(
    this: new (options: ContextOptions) => Context,
    ...args: ContextArguments
  ): Promise<Context> {
    const { sources, options } = splitArguments(args);
    const context = new this(options);
    context.register(...sources);
    await context.refreshAsync();
    return context;
  }

  /** @internal What a path among the sources means. */
  protected sourceAt(path: string, _caller: SourceSite): DefinitionSource {
    throw badArgument(
      `A GenericApplicationContext cannot scan "${path}".`,
      'use an AnnotationConfigApplicationContext.',
    );
  }

  /** @internal What a location means. */
  protected createResourceLoader(classPath: ClassPath): DefaultResourceLoader {
    return new DefaultResourceLoader(classPath);
  }

  /** @internal Whether a second refresh reads the sources again. */
  protected get canReload(): boolean {
    return false;
  }

  /** Adds sources, before the refresh. A registered class needs no decorator. */
  register(...sources: Source[]): void {
    const { reader } = this.#running.configurable('register');
    let site: SourceSite | undefined;
    for (const given of flattenSources(sources)) {
      // Capturing a stack costs more than registering, and a decorated class has its own.
      if (typeof given !== 'object' && (typeof given === 'string' || !findRecord(given)?.site))
        site ??= new SourceSite();
      const source = typeof given === 'string' ? this.sourceAt(given, site as SourceSite) : given;
      reader.add(source, site);
      if (this.canReload) this.#sources.push([source, site]);
    }
  }

  /** Defines a bean that `supplier` makes, or without one, the class's constructor. It works after the refresh too. */
  registerBean<T, const List extends readonly Dependency[] = []>(
    key: Key<T>,
    supplier?: BeanSupplier<NoInfer<T>, List>,
    options?: BeanRegistration<List>,
  ): void;
  /** Binds a token, a base class or a name to a class, which is injected like any bean. */
  registerBean<T, const List extends readonly Dependency[] = never>(
    key: Key<T>,
    options: ClassBinding<NoInfer<T>, List>,
  ): void;
  registerBean<const List extends readonly Dependency[] = never>(
    type: NoInfer<abstract new (...args: InjectedArguments<List>) => unknown>,
    options: BeanRegistration<List>,
  ): void;
  registerBean(key: Key, supplierOrOptions?: object, options?: BeanRegistration): void {
    const { registrar } = this.#running.notClosed('registerBean').reader;
    registerInCode(registrar, key, supplierOrOptions, options, this.#running.state === 'new');
    if (this.isActive()) this.#running.steps.applyLateAnnotations();
  }

  /** Adds a finished object. The context neither initialises nor destroys it. */
  registerSingleton<T>(key: Key<T>, bean: NoInfer<T>, options?: SingletonRegistration): void;
  registerSingleton(name: string, bean: unknown): void;
  registerSingleton(key: Key, bean: unknown, options?: SingletonRegistration): void {
    registerObject(this.#running.notClosed('registerSingleton').container, key, bean, options);
  }

  registerBeanDefinition(name: string, definition: BeanDefinition): void {
    this.#running.notClosed('registerBeanDefinition').factory.registerBeanDefinition(name, definition);
  }

  registerAlias(name: string, alias: string): void {
    this.#running.notClosed('registerAlias').factory.registerAlias(name, alias);
  }

  removeAlias(alias: string): void {
    this.#running.notClosed('removeAlias').factory.removeAlias(alias);
  }

  /** Without `scope`, declares a scope that `openScope(name)` opens, like `request`. */
  registerScope(name: string, scope?: BeanScope): void {
    this.#running.notClosed('registerScope').factory.registerScope(name, scope);
  }

  /** Adds a processor, before the refresh. It runs ahead of the post-processors that are beans. */
  addBeanFactoryPostProcessor(processor: BeanFactoryPostProcessor | BeanDefinitionRegistryPostProcessor): void {
    this.#running.configurable('addBeanFactoryPostProcessor');
    if (!hasMethod(processor, 'postProcessBeanFactory') && !hasMethod(processor, 'postProcessBeanDefinitionRegistry')) {
      throw wrongArgument('addBeanFactoryPostProcessor', processor, 'an object with postProcessBeanFactory()');
    }
    this.#settings.processors.push(processor);
  }

  /** Adds a listener that is no bean. */
  addApplicationListener<Event>(listener: ApplicationListener<Event> | ((event: Event) => unknown)): void {
    const added = typeof listener === 'function' ? { onApplicationEvent: listener } : listener;
    if (isClassSyntax(listener) || !hasMethod(added, 'onApplicationEvent')) {
      throw wrongArgument('addApplicationListener', listener, 'a function, or an object with onApplicationEvent()');
    }
    this.#running.notClosed('addApplicationListener').events.addListener(added);
    this.#settings.listeners.push(added);
  }

  /** Validates every bean, then creates and starts the singletons. It throws at anything that needs waiting. */
  refresh(): void {
    this.#running.runSync(this.#refresh(false));
  }

  /**
   * Does what {@link refresh} does, and awaits ES modules, async factories and init methods before their dependents are
   * made.
   */
  refreshAsync(): Promise<void> {
    return runAsync(this.#refresh(true));
  }

  /**
   * Every wiring and configuration problem; a refresh may follow. It runs the factory post-processors and constructs the
   * `@ConfigurationProperties` classes, and creates no other bean.
   */
  validate(): Problem[] {
    return this.#running.runSync(this.#running.validate(false), 'use validateAsync().');
  }

  /** Does what {@link validate} does, and awaits ES modules and async post-processors. */
  validateAsync(): Promise<Problem[]> {
    return runAsync(this.#running.validate(true));
  }

  describe(): ContextDescription {
    return describeContext(this.#running, this.#settings.environment);
  }

  getBean<T>(key: Class<T>, options?: GetBeanOptions): T;
  getBean<T>(dependency: DependencyDescriptor<T>, options?: GetBeanOptions): T;
  getBean<T>(name: string, type: Class<T>): T;
  getBean(name: string, options?: GetBeanOptions): unknown;
  getBean(key: Dependency, typeOrOptions?: Class | GetBeanOptions): unknown {
    return this.#running.lookupsFor('getBean').get(key, typeOrOptions, undefined);
  }

  getBeanAsync<T>(key: Class<T>, options?: GetBeanOptions): Promise<T>;
  getBeanAsync<T>(dependency: DependencyDescriptor<T>, options?: GetBeanOptions): Promise<T>;
  getBeanAsync<T>(name: string, type: Class<T>): Promise<T>;
  getBeanAsync(name: string, options?: GetBeanOptions): Promise<unknown>;
  async getBeanAsync(key: Dependency, typeOrOptions?: Class | GetBeanOptions): Promise<unknown> {
    return this.#running.lookupsFor('getBeanAsync').getAsync(key, typeOrOptions, undefined);
  }

  getBeanProvider<T>(key: Class<T>): ObjectProvider<T> {
    return this.#running.usable('getBeanProvider').factory.getBeanProvider(key);
  }

  getBeansOfType<T>(type: Class<T>): Map<string, T> {
    return this.#running.usable('getBeansOfType').factory.getBeansOfType(type);
  }

  getAnnotatedMethods<Attributes>(annotation: AnnotationType<Attributes>): AnnotatedMethod<Attributes>[] {
    return annotatedMethodsOf(annotation, this.#running.usable('getAnnotatedMethods').container);
  }

  getBeansWithAnnotation(annotation: AnnotationType): Map<string, unknown> {
    return this.#running.usable('getBeansWithAnnotation').factory.getBeansWithAnnotation(annotation);
  }

  getBeanNamesForAnnotation(annotation: AnnotationType): string[] {
    return this.getBeanFactory().getBeanNamesForAnnotation(annotation);
  }

  findAnnotationOnBean<Attributes>(name: string, annotation: AnnotationType<Attributes>): Attributes | undefined {
    return this.getBeanFactory().findAnnotationOnBean(name, annotation);
  }

  isTypeMatch(name: string, type: Class): boolean {
    return this.getBeanFactory().isTypeMatch(name, type);
  }

  getBeanHandles<T>(type: Class<T>): BeanHandle<T>[] {
    return this.#running.usable('getBeanHandles').container.handlesOf(type);
  }

  getBeanNamesForType(type: Class): string[] {
    return this.getBeanFactory().getBeanNamesForType(type);
  }

  getBeanDefinitionNames(): string[] {
    return this.getBeanFactory().getBeanDefinitionNames();
  }

  getAliases(name: string): string[] {
    return this.getBeanFactory().getAliases(name);
  }

  containsBean(name: string): boolean {
    return this.getBeanFactory().containsBean(name);
  }

  isSingleton(name: string): boolean {
    return this.getBeanFactory().isSingleton(name);
  }

  isPrototype(name: string): boolean {
    return this.getBeanFactory().isPrototype(name);
  }

  getType(name: string): Class | undefined {
    return this.getBeanFactory().getType(name);
  }

  getBeanFactory(): DefaultListableBeanFactory {
    return this.#running.steps.factory;
  }

  getParent(): ApplicationContext | undefined {
    return this.#settings.options.parent;
  }

  getEnvironment(): Environment {
    return this.#settings.environment;
  }

  getResource(location: string): Resource {
    return this.#running.steps.reader.resourceLoader.getResource(location, callerFileFor(location));
  }

  getResources(pattern: string): Resource[] {
    return this.#running.steps.reader.resourceLoader.getResources(pattern, callerFileFor(pattern));
  }

  getMessage(code: string, args?: MessageArguments | null, locale?: MessageLocale): string;
  getMessage(
    code: string,
    args: MessageArguments | null | undefined,
    defaultMessage: string,
    locale: MessageLocale | undefined,
  ): string;
  getMessage(code: string, args?: MessageArguments | null, ...request: MessageRequest): string {
    return this.#messages.getMessage(code, args, ...request);
  }

  publishEvent(event: unknown): void {
    this.#running.usable('publishEvent').events.publish(checkedEvent(event));
  }

  async publishEventAsync(event: unknown): Promise<void> {
    return runAsync(this.#running.usable('publishEventAsync').events.deliver(checkedEvent(event), true));
  }

  runInScope<R>(action: (scope: ScopeHandle) => R): Promise<Awaited<R>> {
    return runInNewScope(this, this.#running, action);
  }

  openScope(name = 'request'): ScopeHandle {
    return this.#running.usable('openScope').factory.openScope(name);
  }

  /** Starts every `Lifecycle` bean that is not running. */
  async start(): Promise<void> {
    await runAsync(this.#running.active('start').lifecycle.start(false, true));
    if (this.isActive()) await this.publishEventAsync(new ContextStartedEvent(this));
  }

  /** Stops every `Lifecycle` bean that is running, and destroys nothing. Failures reject as one `AggregateError`. */
  async stop(): Promise<void> {
    const failures: Failure[] = [];
    await runAsync(this.#running.active('stop').lifecycle.stop(failures));
    if (this.isActive()) await this.publishEventAsync(new ContextStoppedEvent(this));
    throwIfAny(failures);
  }

  /** Whether it has been refreshed and is not closing. */
  isActive(): boolean {
    return this.#running.state === 'active';
  }

  /** Whether the start has ended and closing has not begun. Under `Application.run`, the start includes the runners. */
  isReady(): boolean {
    return this.isActive() && this.#running.hasStarted && !awaitingRunners.has(this);
  }

  /** Closes the context on SIGINT and SIGTERM, and then exits with 130 or 143. A second signal exits at once. */
  registerShutdownHook(): void {
    this.#running.notClosed('registerShutdownHook');
    addShutdownHook(this, this.#running.logger);
  }

  close(): Promise<void> {
    return this.#running.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  *#refresh(canWait: boolean): Procedure<void> {
    const { parent } = this.#settings.options;
    if (parent !== undefined && #running in parent) parent.#running.assertServesChildren();
    if (this.canReload && this.#running.state !== 'starting' && !this.#running.isUntouched) {
      yield* this.#running.retire();
      this.#settings.environment.reload();
      this.#running = new RunningContext(this.#settings);
      for (const [source, site] of this.#sources) this.#running.steps.reader.add(source, site);
    }
    yield* this.#running.refresh(canWait);
  }
}

function callerFileFor(location: string): string | undefined {
  return location.startsWith('.') ? new SourceSite().file : undefined;
}

function checkedEvent(event: unknown): unknown {
  if (event !== undefined && event !== null && !isClass(event)) return event;
  throw wrongArgument('The publisher', event, 'an instance of a class');
}
