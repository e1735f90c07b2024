import type { BeanDefinition, BeanDefinitionSettings, Class, ProblemDraft, SourcePlace } from '@beanery/core';
import {
  attributesOf,
  classInfo,
  isAnyBehaviourApplied,
  NodeFeed,
  origins,
  problemsOf,
  type Container,
  type DefinitionReader,
  type SourceSite,
} from '@beanery/core/spi';
import type { Procedure } from '@beanery/support';
import { createAnnotationImports, type AnnotationImports } from '../annotations/annotation-imports';
import { COMPONENT_SCAN, type ComponentScanOptions } from '../decorators/imports';
import { loadPropertySourcesOf } from '../env/declared-property-sources';
import { scanClasses } from '../scan/scanner';
import { indexedPackageScanOf, indexedScanOf } from './bean-index';
import { exportsOf, type Claim } from './claims';
import { ClassRegistrar, type Candidate, type Registered } from './class-registrar';
import { isConditional } from './conditions';
import { declaresSources, environmentAdmits } from './expansion';
import { IMPORTED_SOURCE } from './import';
import { addPackageIfInstalled, noteLibraryScan } from './libraries';
import { claimsInAdvance } from './module-folders';
import { createModuleReader, type ModuleReader, type Owner } from './module-reader';
import { importsOf, Round } from './round';
import { selectionOf } from './scan-filters';
import {
  DEFINITION_LOADER,
  DefinitionSource,
  type DefinitionLoader,
  type ReaderHost,
  type SingleSource,
} from './sources';

export type ReaderServices = Omit<
  ReaderHost,
  'select' | 'selectNow' | 'scan' | 'canWait' | 'registrar' | 'defer' | 'include'
>;

/**
 * Turns a context's sources into definitions, in rounds. A round first follows every `@PropertySource`,
 * `@ComponentScan` and `@Import` that no condition guards, so that conditions see all properties whatever the order.
 * Then it registers the classes in the order in which they were found, and then their `@Bean` methods.
 * What an accepted condition lets in makes the next round. Problems are collected, never thrown.
 */
export class SourceReader implements DefinitionReader, ReaderHost {
  readonly problems: ProblemDraft[] = [];
  /** The codes of the problems that would only be consequences of a source that failed to load. */
  readonly consequences = new Set<string>();
  /** The classes with decorated members that a scan found and did not take. */
  readonly passedOver = new Set<Class>();
  readonly registrar: ClassRegistrar;
  canWait = false;
  readonly factory: ReaderHost['factory'];
  readonly environment: ReaderHost['environment'];
  readonly classPath: ReaderHost['classPath'];
  readonly resourceLoader: ReaderHost['resourceLoader'];
  readonly classes: ReaderHost['classes'];
  readonly importModule: ReaderHost['importModule'];

  readonly #container: Container;
  readonly #pending: (Candidate | DefinitionSource)[] = [];
  #candidates: Candidate[] = [];
  /** Their `@Bean` methods have not been read yet. */
  #registered: Registered[] = [];
  readonly #found = new Set<Class>();
  readonly #expanded = new Set<Class>();
  readonly #configured = new Set<Class>();
  readonly #known = new Set<BeanDefinition>();
  readonly #feed: NodeFeed;
  readonly #claims: Claim[] = [];
  readonly #deferred: { load: DefinitionLoader; by: Class | undefined }[] = [];
  /** A registrar that is imported twice runs once for each module. */
  readonly #deferredOwners = new Map<DefinitionLoader, Set<Owner>>();
  /** The class whose scans and imports are being followed. */
  #claimant: Class | undefined;
  #modules: ModuleReader | undefined;
  #round: Round | undefined;
  #annotationImports: AnnotationImports | undefined;

  constructor(services: ReaderServices) {
    ({
      factory: this.factory,
      environment: this.environment,
      classPath: this.classPath,
      resourceLoader: this.resourceLoader,
      classes: this.classes,
      importModule: this.importModule,
    } = services);
    this.#container = this.factory.container;
    this.#feed = new NodeFeed(this.#container.catalog);
    const givenNames = new Map(Object.entries(this.classes).map(([name, type]) => [type, name]));
    this.#container.aspects.qualifiedNameOf = (type) =>
      givenNames.get(type) ?? origins.qualifiedNameOf(type, (file) => this.classPath.packageOf(file));
    const registry = (): ReaderHost['factory'] => {
      this.#round?.catchUp();
      return this.factory;
    };
    const conditionContext = {
      environment: this.environment,
      get registry() {
        return registry();
      },
    };
    this.registrar = new ClassRegistrar(this.#container, conditionContext, (problems) =>
      this.problems.push(...problems),
    );
  }

  /** A class that waits for nothing is registered at once, so that it keeps its place among definitions made in code. */
  add(source: Class | DefinitionSource, registeredAt: SourcePlace | undefined): void {
    if (source instanceof DefinitionSource) this.#pending.push(source);
    else if (this.#pending.length > 0 || isConditional(classInfo(source).ownAnnotations)) {
      this.#pending.push({ type: source, registeredAt });
    } else if (this.#isNew(source)) this.#register({ type: source, registeredAt });
  }

  *read(): Procedure<void> {
    for (this.#adoptForeign(); this.#hasWork || this.#offerAnnotationImports(); this.#adoptForeign()) {
      for (const source of this.#pending.splice(0)) {
        if (source instanceof DefinitionSource) yield* this.#load(() => source.load(this), source.consequence);
        else this.#offerAll([source], 'given');
      }
      yield* this.#discover();
      this.#round = new Round(this.#candidates.splice(0), this.#registered.splice(0), {
        allowsOverriding: this.#container.catalog.registry.allowOverriding === true,
        register: (candidate) => this.#registerInRound(candidate),
        addBeanMethods: (owner) => this.registrar.addBeanMethods(owner),
      });
      this.#round.run();
      while (!this.#hasWork && this.#deferred.length > 0) yield* this.#runDeferred();
    }
    yield* this.#loadPropertySources();
  }

  decideNext(): boolean {
    if (this.registrar.decideNext()) return true;
    this.#modules?.skipWaiting(this.registrar);
    return false;
  }

  /** A source that has failed to load may be why a module lacks an export. */
  checkModules(): ProblemDraft[] {
    return this.consequences.has('missing-bean') ? [] : (this.#modules?.check() ?? []);
  }

  defer(load: DefinitionLoader): void {
    this.#deferred.push({ load, by: this.#claimant });
  }

  *include(sources: readonly SingleSource[], site: SourceSite): Procedure<void> {
    for (const source of sources) {
      if (source instanceof DefinitionSource) yield* this.#load(() => source.load(this), source.consequence, site);
      else if (typeof source === 'string') yield* this.#load(() => this.scan(source, site.file), 'missing-bean', site);
      else this.#offerAll([{ type: source, registeredAt: site }], 'import');
    }
  }

  select(classes: readonly Class[], options: ComponentScanOptions = {}, scan?: Claim['scan']): void {
    const { qualifiedNameOf } = this.#container.aspects;
    const taken: Candidate[] = [];
    for (const type of classes) {
      const selection = selectionOf(type, options, qualifiedNameOf);
      if (selection === 'taken') {
        taken.push({ type, generatedName: options.nameGenerator?.(type, qualifiedNameOf(type)), isScanned: true });
      } else if (selection === 'excluded' && !this.#found.has(type)) {
        this.registrar.skipClass(type, { reason: 'is excluded by a scan filter', remedy: 'change the filter' });
      } else if (options.useDefaultFilters !== false && classInfo(type).hasDecoratedMembers) this.passedOver.add(type);
    }
    this.#offerAll(taken, 'scan', scan);
  }

  *selectNow(
    classes: readonly Class[],
    options: ComponentScanOptions,
    defaults: BeanDefinitionSettings,
  ): Procedure<void> {
    const waiting = this.#candidates.length;
    this.select(classes, options);
    for (const found of this.#candidates.splice(waiting)) {
      const candidate = { ...found, defaults };
      if (isConditional(classInfo(found.type).ownAnnotations)) {
        this.#candidates.push(candidate);
        continue;
      }
      this.#register(candidate);
      if (this.#needsExpanding(found.type)) yield* this.#expand(found.type);
    }
  }

  *scan(written: string, callerFile: string | undefined, options?: ComponentScanOptions): Procedure<void> {
    const path = this.#container.catalog.values.resolveText(written);
    const indexed = indexedPackageScanOf(path);
    const classes = indexed ?? (yield* scanClasses(path, callerFile, this));
    noteLibraryScan(path, classes, this.classPath);
    this.select(classes, options, indexed ? undefined : { path, callerFile });
  }

  hint(problem: ProblemDraft): void {
    this.#container.reporter.hint(problem);
  }

  /** `undefined` while no class in the process has an annotation that could import anything. */
  get annotationImports(): AnnotationImports | undefined {
    return isAnyBehaviourApplied() ? (this.#annotationImports ??= createAnnotationImports(this.#container)) : undefined;
  }

  get #hasWork(): boolean {
    return this.#pending.length + this.#candidates.length + this.#registered.length > 0;
  }

  /** This waits until everything else is read, since the application may define such a bean itself. */
  #offerAnnotationImports(): boolean {
    for (const type of this.annotationImports?.next() ?? []) this.#offer({ type });
    return this.#hasWork;
  }

  #isNew(type: Class): boolean {
    this.#noticeModule(type);
    return this.#found.size < this.#found.add(type).size;
  }

  #noticeModule(type: Class): void {
    if (this.#modules !== undefined || exportsOf(type) === undefined) return;
    const registered = [...this.#container.catalog.registry.definitions.values()].flatMap(({ beanClass }) =>
      beanClass !== undefined && this.#found.has(beanClass) ? beanClass : [],
    );
    this.#modules = createModuleReader(this.#container, this.#claims, registered);
    this.registrar.modules = this.#modules.table;
  }

  #offerAll(candidates: readonly Candidate[], kind: Claim['kind'], scan?: Claim['scan']): void {
    this.#claims.push({ by: this.#claimant, kind, classes: candidates.map(({ type }) => type), scan });
    for (const candidate of candidates) this.#offer(candidate);
  }

  /** A class that is known already may be new to a module. */
  #offer(candidate: Candidate): void {
    if (this.#isNew(candidate.type) || this.#modules !== undefined) this.#candidates.push(candidate);
  }

  #register(candidate: Candidate): void {
    if (this.#modules === undefined || candidate.defined)
      return this.registrar.addClass(candidate, this.#noteRegistered);
    for (const placed of this.#modules.place(candidate)) this.registrar.addClass(placed, this.#noteRegistered);
  }

  /** A class that a condition has just let in, and that still has to be expanded, is left for the next round. */
  #registerInRound(candidate: Candidate): Registered[] | undefined {
    this.#register(candidate);
    const isReady = this.#registered.at(-1)?.type === candidate.type && !this.#needsExpanding(candidate.type);
    if (!isReady) return undefined;
    return this.#registered.splice(this.#registered.findLastIndex(({ type }) => type !== candidate.type) + 1);
  }

  readonly #noteRegistered = (registered: Registered): void => {
    this.#admit(registered.type);
    // A plain class has no `@Bean` method and brings no other source.
    if (classInfo(registered.type).isPlain) return;
    this.#known.add(registered.definition);
    this.#registered.push(registered);
  };

  #admit(type: Class): void {
    if (this.#modules !== undefined) for (const waiting of this.#modules.admit(type)) this.#candidates.push(waiting);
  }

  *#runDeferred(): Procedure<void> {
    for (const { load, by } of this.#deferred.splice(0)) {
      const done = this.#deferredOwners.get(load) ?? new Set();
      this.#deferredOwners.set(load, done);
      const isNew = (owner: Owner): boolean => done.size < done.add(owner).size;
      yield* this.#loadFor(by, load, 'missing-bean', this.#ownersOf(by).filter(isNew));
    }
    this.#adoptForeign();
  }

  #ownersOf(type: Class | undefined): readonly Owner[] {
    return this.#modules?.ownersOf(type) ?? [undefined];
  }

  /** Whatever `load` defines joins the modules that the class `by` belongs to. */
  *#loadFor(
    by: Class | undefined,
    load: DefinitionLoader,
    consequence: string,
    owners = this.#ownersOf(by),
  ): Procedure<void> {
    const table = this.#modules?.table;
    const [outerClaimant, outerModule] = [this.#claimant, table?.current];
    this.#claimant = by;
    for (const owner of owners) {
      if (table !== undefined) table.current = owner;
      yield* this.#load(() => load(this), consequence);
    }
    this.#claimant = outerClaimant;
    if (table !== undefined) table.current = outerModule;
  }

  /** A class that XML, code or a post-processor has defined may have `@Bean` methods and imports too. */
  #adoptForeign(): void {
    for (const node of this.#feed.take().nodes) {
      const { beanName: name, type, declared: definition, constructed } = node;
      if (!constructed || node.isPlain || type === undefined || this.#known.has(definition)) continue;
      this.#known.add(definition);
      this.#noticeModule(type);
      this.#modules?.adopt(type, definition);
      const defined = { type, name, definition };
      if (isConditional(classInfo(type).ownAnnotations)) this.#candidates.push({ type, defined });
      else this.#noteRegistered(defined);
    }
  }

  *#discover(): Procedure<void> {
    for (const { type } of this.#registered) if (this.#needsExpanding(type)) yield* this.#expand(type);
    const guarded: Class[] = [];
    if (this.#modules !== undefined) yield* this.#followModules();
    for (const { type } of this.#candidates) {
      if (!this.#needsExpanding(type) || this.#modules?.isHeldBack(type)) continue;
      if (isConditional(classInfo(type).ownAnnotations)) guarded.push(type);
      else yield* this.#expand(type);
    }
    if (this.#modules !== undefined && guarded.length > 0) yield* this.#followModules();
    yield* this.#loadPropertySources();
    const context = { environment: this.environment, registry: this.factory };
    for (const type of guarded) if (environmentAdmits(type, context)) yield* this.#loadProperties(type);
  }

  /** Modules go first, so that each class is known to be theirs before its own scans and imports are followed. */
  *#followModules(): Procedure<void> {
    const found = this.#candidates.map(({ type }) => type);
    for (const type of new Set(found)) {
      if (exportsOf(type) === undefined) continue;
      if (isConditional(classInfo(type).ownAnnotations)) {
        const scans = claimsInAdvance(type, found, this.#container.aspects.qualifiedNameOf);
        this.#claims.push({ by: type, kind: 'import', classes: importsOf(type) }, ...scans);
      } else if (this.#needsExpanding(type)) yield* this.#expand(type);
    }
  }

  #needsExpanding(type: Class): boolean {
    return classInfo(type).lineage.some(declaresSources) && !this.#expanded.has(type);
  }

  *#expand(type: Class): Procedure<void> {
    this.#expanded.add(type);
    this.#admit(type);
    yield* this.#loadProperties(type);
    const annotations = classInfo(type).declarers.flatMap((each) => classInfo(each).ownAnnotations);
    const outerClaimant = this.#claimant;
    this.#claimant = type;
    for (const owner of classInfo(type).declarers) yield* this.#scanFor(owner);
    this.#offerAll(
      importsOf(type).map((imported) => ({ type: imported, isImported: true })),
      'import',
    );
    this.#claimant = outerClaimant;
    for (const { load, consequence } of attributesOf(annotations, IMPORTED_SOURCE))
      yield* this.#loadFor(type, load, consequence);
    for (const load of attributesOf(annotations, DEFINITION_LOADER)) yield* this.#loadFor(type, load, 'missing-bean');
  }

  *#scanFor(owner: Class): Procedure<void> {
    for (const { paths, site, ...options } of attributesOf(classInfo(owner).ownAnnotations, COMPONENT_SCAN)) {
      for (const path of paths) {
        const indexed = indexedScanOf(owner, path);
        if (indexed !== undefined) this.select(indexed, options);
        else yield* this.#load(() => this.scan(path, site.file, options), 'missing-bean', site);
      }
    }
  }

  /** The functions of the `propertySources` option see the files read so far, and every condition sees their values. */
  #loadPropertySources(): Procedure<void> {
    return this.#load(() => this.environment.loadPropertySources(), 'unresolved-placeholder');
  }

  *#loadProperties(type: Class): Procedure<void> {
    if (this.#configured.has(type)) return;
    this.#configured.add(type);
    addPackageIfInstalled(type, this.classPath);
    yield* this.#load(
      () => loadPropertySourcesOf(type, this.environment, this.resourceLoader),
      'unresolved-placeholder',
    );
  }

  *#load(load: () => Procedure<void> | void, consequence: string, site?: SourcePlace): Procedure<void> {
    try {
      yield* load() ?? [];
    } catch (error) {
      for (const problem of problemsOf(error))
        this.problems.push({ ...problem, location: problem.location ?? site?.location });
      this.consequences.add(consequence);
    }
  }
}
