import {
  AnnotationSupport,
  ConversionService,
  DefaultListableBeanFactory,
  shareAcrossCopies,
  type BeanDefinitionRegistryPostProcessor,
  type BeanFactoryPostProcessor,
  type Class,
  type Problem,
  type ProblemDraft,
} from '@beanery/core';
import {
  classInfo,
  exceptionFor,
  isAnyBehaviourApplied,
  mergeResults,
  PostProcessors,
  problemsOf,
  SingletonStart,
  type CheckResult,
  type Container,
  type Failure,
} from '@beanery/core/spi';
import { hasMethod, waitFor, type Procedure } from '@beanery/support';
import { checkAnnotations } from '../annotations/annotation-checks';
import { annotationSupportOf } from '../annotations/annotation-support';
import { checkConfiguration } from '../env/check';
import { ConfigurationPropertiesBinder } from '../env/configuration-properties';
import { Environment } from '../env/environment';
import { EnvironmentValueResolver } from '../env/environment-value-resolver';
import { ApplicationEventPublisher, type ApplicationListener } from '../event/contracts';
import { EventHub } from '../event/event-hub';
import type { ClassPath } from '../io/class-path';
import { ResourceLoader, type DefaultResourceLoader } from '../io/resource-loader';
import { MessageSource } from '../message/message-source';
import { checkDecorators } from '../reader/idle-decorators';
import { checkSessionNamesakes } from '../reader/session-namesakes';
import { SourceReader } from '../reader/source-reader';
import { ApplicationArguments } from './application-arguments';
import { ApplicationContext } from './application-context';
import { ContextClosedEvent, ContextRefreshedEvent, ContextStartedEvent, ContextStoppedEvent } from './context-events';
import { LifecycleProcessor, startsWithContext } from './lifecycle-processor';
import { adaptLogger } from './logger-adapter';
import type { ContextOptions } from './options';
import { checkUnmanagedBeans } from './unmanaged-beans';

/** The parts of a context that outlive a reload of its definitions. */
export interface ContextSettings {
  readonly context: ApplicationContext;
  readonly options: ContextOptions;
  readonly environment: Environment;
  readonly classPath: ClassPath;
  readonly resourceLoader: DefaultResourceLoader;
  /** The post-processors and listeners that were added in code. */
  readonly processors: (BeanFactoryPostProcessor | BeanDefinitionRegistryPostProcessor)[];
  readonly listeners: ApplicationListener<never>[];
  parentEvents(): EventHub | undefined;
}

shareAcrossCopies('beanery', {
  Environment,
  ApplicationArguments,
  ContextRefreshedEvent,
  ContextStartedEvent,
  ContextStoppedEvent,
  ContextClosedEvent,
});

const CONVERSION_SERVICE = 'conversionService';
const MESSAGE_SOURCE = 'messageSource';

const READERS = new WeakMap<DefaultListableBeanFactory, SourceReader>();

/** Gives the reader of the context that owns `factory`; `undefined` for a factory that works alone. */
export function contextReaderOf(factory: DefaultListableBeanFactory): SourceReader | undefined {
  return READERS.get(factory);
}

/** One life of a context, phase by phase: read and edit, validate, create, start, shut down. */
export class RefreshSteps {
  readonly factory: DefaultListableBeanFactory;
  readonly container: Container;
  readonly reader: SourceReader;
  readonly events: EventHub;
  readonly lifecycle: LifecycleProcessor;
  /** What a synchronous refresh began and could not wait for. */
  readonly abandoned: Promise<unknown>[] = [];
  readonly #postProcessors: PostProcessors;
  readonly #singletons: SingletonStart;
  readonly #binder: ConfigurationPropertiesBinder;
  readonly #values: EnvironmentValueResolver;
  #processorsCalled = 0;
  #hasConverters = false;

  constructor(private readonly settings: ContextSettings) {
    const { options, environment, classPath, resourceLoader } = settings;
    const factory = (this.factory = new DefaultListableBeanFactory(options.parent?.getBeanFactory()));
    const container = (this.container = factory.container);
    const { classes = {}, importModule } = options;
    this.reader = new SourceReader({ factory, environment, classPath, resourceLoader, classes, importModule });
    READERS.set(factory, this.reader);
    this.events = new EventHub(container, settings.parentEvents);
    this.lifecycle = new LifecycleProcessor(container, environment);
    const { concurrentStart } = options;
    this.#singletons = new SingletonStart(container, concurrentStart === true ? Infinity : concurrentStart || 1);
    this.#postProcessors = new PostProcessors(container, factory, this.#singletons);
    this.#binder = new ConfigurationPropertiesBinder(environment, resourceLoader);

    container.reporter.logger = adaptLogger(options.logger ?? console);
    container.reporter.isStrict = options.strict === true;
    container.catalog.values = this.#values = new EnvironmentValueResolver(environment, resourceLoader);
    container.catalog.definitions.classes = classes;
    container.catalog.registry.allowOverriding = options.allowBeanDefinitionOverriding;
    container.planner.allowCircularReferences = options.allowCircularReferences !== false;
    container.extensions.addAnnotationProcessor(this.#binder);
    for (const [name, scope] of Object.entries(options.scopes ?? {})) factory.registerScope(name, scope);
    this.#offerContextObjects();
  }

  /** The bean named `messageSource`, or else the parent. */
  get messageSource(): MessageSource | undefined {
    const { parent } = this.settings.options;
    if (!this.factory.containsLocalBean(MESSAGE_SOURCE)) return parent;
    const source = this.factory.getBean(MESSAGE_SOURCE) as MessageSource;
    const hasNoParent = hasMethod(source, 'getParentMessageSource') && source.getParentMessageSource() === undefined;
    if (parent && hasNoParent && hasMethod(source, 'setParentMessageSource')) source.setParentMessageSource(parent);
    return source;
  }

  /** Whether there is anything to destroy. */
  get hasCreatedBeans(): boolean {
    const { gate, states } = this.container;
    return this.abandoned.length > 0 || gate.isBusy || states.values().some(({ ready }) => ready);
  }

  /** Reads what has been registered since the last call, and lets the factory post-processors edit it. */
  *prepare(canWait: boolean): Procedure<void> {
    const { reader, container } = this;
    const { processors, options } = this.settings;
    const added = processors.slice(this.#processorsCalled);
    this.#processorsCalled = processors.length;
    reader.canWait = canWait;
    try {
      yield* this.#postProcessors.editDefinitions(added, reader, canWait);
    } catch (error) {
      // The definitions are half edited, so what they lack means nothing.
      reader.problems.push(...problemsOf(error));
      reader.consequences.add('missing-bean').add('unresolved-placeholder');
    }
    for (const { definition, prototype } of options.lazyInit ? container.catalog.nodes : []) {
      // As in Spring Boot: such a bean exists for its callback, which a lazy one would never get.
      if (!hasMethod(prototype, 'afterSingletonsInstantiated')) definition.lazyInit ??= true;
    }
  }

  /** Gives every problem that shows without an application bean. */
  check(): Required<CheckResult<Problem>> {
    const { container, reader } = this;
    const { catalog } = container;
    const wiring = container.checkAll();
    const decorators = checkDecorators(catalog, reader.passedOver);
    const found = mergeResults(
      wiring,
      this.#binder.check(catalog.decoratedNodes),
      checkConfiguration(this.settings.environment, this.#values),
      checkSessionNamesakes(catalog.nodesInFocus, catalog.registry),
      checkUnmanagedBeans(container),
      this.#checkAnnotations(),
      { problems: [...this.events.check(), ...this.#settingProblems()] },
    );
    const awaitsConverters = !this.#hasConverters && catalog.named(CONVERSION_SERVICE) !== undefined;
    const counts = ({ code }: ProblemDraft): boolean =>
      !reader.consequences.has(code) && !(awaitsConverters && code === 'conversion-failed');
    return mergeResults({ problems: [...reader.problems, ...reader.checkModules()] }, decorators, {
      ...found,
      problems: found.problems.filter(counts),
    });
  }

  *start(canWait: boolean): Procedure<void> {
    const { container } = this;
    yield* this.prepare(canWait);
    const { problems, ...milder } = this.check();
    const isSound = problems.length === 0 && !canWait;
    const waits = isSound ? this.#singletons.findAsyncMethods(startsWithContext) : [];
    container.reporter.report({ problems: [...problems, ...waits], ...milder });

    yield* this.#postProcessors.install(canWait);
    yield* this.#singletons.startAspects(canWait);
    yield* this.#installConverters(canWait);
    yield* this.#singletons.createEagerBeans(canWait);
    this.#assertNotClosing();
    yield* this.events.open(this.settings.listeners, canWait);
    yield* this.lifecycle.start(true, canWait);
    this.#assertNotClosing();
  }

  /** Gives a bean that was registered after the refresh what its annotations import, and runs their checks. */
  applyLateAnnotations(): void {
    const { reader } = this;
    const imports = reader.annotationImports;
    if (!imports?.concernsLatestBean()) return;
    for (let types = imports.next(); types.length > 0; types = imports.next()) {
      for (const type of types) reader.add(type, undefined);
      while (reader.decideNext());
    }
    this.container.reporter.report(this.#checkAnnotations());
  }

  /** Without `closedEvent`, the listeners are not told. */
  *shutDown(failures: Failure[], closedEvent: object | undefined): Procedure<void> {
    if (this.abandoned.length > 0) yield* waitFor(Promise.all(this.abandoned), 'Closing');
    try {
      if (closedEvent !== undefined) yield* this.events.deliver(closedEvent, true);
    } catch (error) {
      failures.push({ label: 'A listener of ContextClosedEvent', error });
    }
    try {
      yield* this.lifecycle.stopForGood(failures);
    } catch (error) {
      failures.push({ label: 'getPhase() of a bean', error });
    }
    yield* this.container.instances.close(failures);
    this.events.close();
  }

  #offerContextObjects(): void {
    const { context, environment } = this.settings;
    const { catalog, extensions } = this.container;
    const { awareSetters } = extensions;
    const roles: Class[] = [ApplicationContext, ApplicationEventPublisher, ResourceLoader, MessageSource];
    catalog.addBuiltIn(
      'applicationContext',
      [...roles, ...classInfo(context.constructor as Class).lineage],
      () => context,
    );
    catalog.addBuiltIn('annotationSupport', [AnnotationSupport], () => annotationSupportOf(this.container));
    catalog.addBuiltIn('environment', [Environment], () => environment);
    catalog.addBuiltIn(CONVERSION_SERVICE, [ConversionService], () => environment.conversionService);

    awareSetters.set('setEnvironment', () => environment);
    for (const role of ['ResourceLoader', 'ApplicationEventPublisher', 'MessageSource', 'ApplicationContext']) {
      awareSetters.set(`set${role}`, () => context);
    }
  }

  #checkAnnotations(): CheckResult {
    const { container, factory } = this;
    if (!isAnyBehaviourApplied()) return {};
    return checkAnnotations(container.catalog.nodesInFocus, annotationSupportOf(container), factory);
  }

  #settingProblems(): ProblemDraft[] {
    try {
      this.lifecycle.readSettings();
      return [];
    } catch (error) {
      return problemsOf(error);
    }
  }

  /** The values were checked without the application's own converters, so they are checked again with them. */
  *#installConverters(canWait: boolean): Procedure<void> {
    const { container } = this;
    const node = container.catalog.named(CONVERSION_SERVICE);
    if (node === undefined) return;
    const service = yield* container.create(node, canWait);
    // An application may have a bean of that name that converts something else, such as currencies.
    if (hasMethod(service, 'convert') && hasMethod(service, 'canConvert')) {
      const { environment } = this.settings;
      const previous = environment.conversionService;
      environment.conversionService = service as ConversionService;
      environment.onReload(() => (environment.conversionService = previous));
    }
    this.#hasConverters = true;
    container.catalog.forgetLinks();
    container.reporter.report(this.check());
  }

  #assertNotClosing(): void {
    if (this.container.gate.isOpen) return;
    const message = 'The context was closed while it was starting.';
    throw exceptionFor({
      code: 'wrong-state',
      message,
      fix: 'expect this rejection wherever close() may overtake the refresh.',
    });
  }
}
