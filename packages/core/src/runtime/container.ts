import {
  classOf,
  isThenable,
  predecessorsOf,
  reachableFrom,
  runAsync,
  waitFor,
  type Procedure,
} from '@beanery/support';
import type { BeanPostProcessor, InstantiationStrategy } from '../api/extension-points';
import type { Class } from '../api/keys';
import type { Problem } from '../api/problem';
import type { BeanScope } from '../api/scopes';
import type { ValueResolver } from '../api/value-resolver';
import { exceptionFor } from '../diagnostics/exceptions';
import { mergeResults, ProblemReporter, type CheckResult } from '../diagnostics/reporter';
import { origins } from '../metadata/origins';
import { eagerDependenciesOf, NONE, type BeanNode, type Links } from '../plan/bean-node';
import { Catalog } from '../plan/catalog';
import { Planner } from '../plan/planner';
import { Aspects } from './aspects';
import { asBean, Bean } from './bean';
import { compilation, compile } from './compiler/compile';
import { running as compiledCode } from './compiler/running';
import { throughCustomScope } from './custom-scopes';
import { destroyAll, destroyOrThrow, type Failure, type Tracked } from './disposal';
import { Lifecycle } from './lifecycle';
import { Lookups } from './lookups';
import { currentOrigin, taskWaitingAt } from './origin';
import { PendingCalls } from './pending-calls';
import type { DestroyHook, Recipe } from './recipe';
import type { OpenScope } from './scopes';
import { Task, type Request } from './task';

export const REFRESH_FIX = 'start with refreshAsync(), or with the static create() of the context.';
const REFRESH_REQUEST: Request = { waitFix: REFRESH_FIX };

const hookCalls = new PendingCalls<Container>();

/** `stopping` lets running creations end; `destroying` makes no new singleton; `closed` makes nothing. */
type State = 'open' | 'stopping' | 'destroying' | 'closed';

/** The state behind a bean factory: its plan, its singletons and what it must destroy. */
export class Container {
  readonly lookups: Lookups = new Lookups(this);
  readonly aspects: Aspects = new Aspects(this);
  readonly catalog: Catalog;
  readonly planner: Planner;
  #state: State = 'open';
  /** Grows whenever recipes must be lowered, and code compiled, anew. */
  revision = 0;
  readonly reporter = new ProblemReporter();
  instantiationStrategy: InstantiationStrategy | undefined;
  qualifiedNameOf: (type: Class) => string = origins.qualifiedNameOf;
  /** The Aware setters, in calling order, each with what it is given. */
  readonly awareSetters = new Map<string, (beanName: string) => unknown>([['setBeanName', (beanName) => beanName]]);
  readonly customScopes = new Map<string, BeanScope>();
  /** Numbers the scoped beans. A family of containers shares it, as it shares scopes. */
  scopePlaces = { count: 0 };
  /** The open scopes that have something to destroy. */
  readonly scopesToClose = new Set<OpenScope>();
  /** In calling order, each with the name that errors give it. */
  readonly processors = new Map<BeanPostProcessor, string>();
  /** Spares each request two hash lookups. */
  #lastOpenable: string | undefined = undefined;
  #tracked: Tracked[] = [];
  readonly #outstanding = new Set<Promise<unknown>>();

  constructor(values: ValueResolver) {
    this.catalog = new Catalog(
      values,
      (name, kind, declared) => new Bean(this, name, kind, declared),
      () => this.#onChange(),
    );
    this.planner = new Planner(this.catalog, (node) => asBean(node).container === this);
  }

  get state(): State {
    return this.#state;
  }

  set state(state: State) {
    this.#state = state;
    this.revision++;
  }

  setParent(parent: Container): void {
    this.scopePlaces = parent.scopePlaces;
    this.catalog.parent = parent.catalog;
    for (const name of parent.planner.scopeNames) this.registerScope(name, parent.customScopes.get(name));
    this.catalog.invalidate();
  }

  isRelatedTo(other: Container): boolean {
    return this.catalog.lineage().includes(other.catalog) || other.catalog.lineage().includes(this.catalog);
  }

  registerScope(name: string, scope: BeanScope | undefined): void {
    this.planner.scopeNames.add(name);
    if (scope !== undefined) this.customScopes.set(name, scope);
    this.#lastOpenable = undefined;
    this.revision++;
  }

  /** Whether beans of this scope live in an {@link OpenScope}. */
  opensScope(name: string): boolean {
    if (name === this.#lastOpenable) return true;
    const isOpenable =
      name !== 'prototype' && name !== 'singleton' && this.planner.scopeNames.has(name) && !this.customScopes.has(name);
    if (isOpenable) this.#lastOpenable = name;
    return isOpenable;
  }

  addProcessor(processor: BeanPostProcessor, name: string = classOf(processor)?.name ?? 'A post-processor'): void {
    this.processors.delete(processor);
    this.processors.set(processor, name);
    this.revision++;
  }

  nameOf(processor: BeanPostProcessor): string {
    return this.processors.get(processor) as string;
  }

  processorsFor({ kind, definition }: Bean): readonly BeanPostProcessor[] {
    if (this.processors.size === 0 || kind === 'object' || kind === 'builtIn') return NONE;
    let applying: readonly BeanPostProcessor[] = NONE;
    for (const processor of this.processors.keys()) {
      if (processor.appliesTo?.(definition) ?? true) applying = [...applying, processor];
    }
    return applying;
  }

  /** Returns the bean, creating it if that needs no waiting. */
  obtain(bean: Bean, request: Request): unknown {
    if (bean.ready) return bean.value;
    // Compiled code knows of no arguments, and gives the usual advice at a promise.
    const isPlain = request.recipe === undefined && request.waitFix === undefined;
    if (isPlain && bean.isCompiled) return bean.make(request.scope, request.asker);
    const task = new Task(bean, request, false);
    void task.run();
    if (isPlain && !bean.ready && ++bean.uses >= compilation.afterUses) {
      bean.make = compile(bean) ?? bean.make;
      // What cannot be compiled now may be later, but is not tried again soon.
      bean.uses = -100 * compilation.afterUses;
    }
    return task.result;
  }

  async obtainAsync(bean: Bean, request: Request): Promise<unknown> {
    const task = new Task(bean, request, true);
    const pending = task.run();
    if (pending !== undefined) await pending;
    if (!isThenable(task.result)) return task.result;
    throw exceptionFor({
      code: 'thenable-bean',
      message: `'${bean.beanName}' has a then() method, so a promise cannot deliver it.`,
      bean: bean.beanName,
      location: bean.location,
      fix: 'use getBean, or inject it.',
    });
  }

  /** Returns the bean, as a step of starting up. */
  *create(bean: Bean, canWait: boolean): Procedure<unknown> {
    if (bean.ready) return bean.value;
    const task = new Task(bean, REFRESH_REQUEST, canWait);
    const pending = task.run();
    if (pending !== undefined) yield* waitFor(pending, `'${bean.beanName}'`);
    return task.result;
  }

  /** Whether making `bean` runs into a method that is declared async. */
  needsWaiting(bean: Bean): boolean {
    this.prepare(bean);
    const unmade = reachableFrom<BeanNode>([bean], (node) => (node.ready ? NONE : eagerDependenciesOf(node)));
    return [...unmade].some((node) => !node.ready && node.links?.waitsAt !== undefined);
  }

  /** Whether a creation or a destruction is under way. */
  get isBusy(): boolean {
    return this.#outstanding.size > 0;
  }

  /** Whether the caller is code of a bean that is being made, started or stopped, which closing would have to wait for. */
  get isWaitingForCaller(): boolean {
    // Whose compiled code it is would cost every creation a store, and answering at once can never hang.
    if (compiledCode.depth > 0) return true;
    const origin = currentOrigin();
    return hookCalls.current === this || (taskWaitingAt(origin) !== undefined && origin?.frame.bean.container === this);
  }

  /** Every fault of every bean and pointcut. */
  checkAll(): Required<CheckResult<Problem>> {
    return mergeResults(this.planner.checkAll(), this.aspects.check());
  }

  /** Links and checks what `bean` needs, unless that has been done since the definitions last changed. */
  prepare(bean: Bean): void {
    this.aspects.ensureStarted();
    if (bean.checkedAt !== this.catalog.epoch && !bean.ready) this.reporter.report(this.planner.check(bean));
  }

  recipeFor(bean: Bean): Recipe {
    if (bean.recipe?.revision !== this.revision) bean.recipe = this.#lower(bean, NONE);
    return bean.recipe;
  }

  recipeWithArguments(bean: Bean, args: readonly unknown[]): Recipe | undefined {
    if (args.length === 0 || bean.ready || bean.kind !== 'defined') return undefined;
    this.prepare(bean);
    return this.#lower(bean, args);
  }

  #lower(bean: Bean, args: readonly unknown[]): Recipe {
    const recipe = new Lifecycle(bean, bean.links as Links, args);
    const scope = this.customScopes.get(bean.scope);
    return scope === undefined ? recipe : throughCustomScope(bean, scope, recipe);
  }

  /** Hands an initialised instance to whoever destroys it. */
  track(bean: Bean, instance: unknown, hooks: readonly DestroyHook[], scope: OpenScope | undefined): void {
    const tracked: Tracked = { bean, instance, hooks };
    const customScope = this.customScopes.get(bean.scope);
    if (bean.scope === 'singleton') this.#tracked.push(tracked);
    else if (customScope === undefined) scope?.track(tracked);
    else customScope.registerDestructionCallback?.(bean.name, () => runAsync(destroyOrThrow([tracked])));
  }

  /** Calls a bean's hook outside its creation, such that {@link isWaitingForCaller} is true in there. */
  callAwaited<R>(hook: () => R): R {
    return hookCalls.run(this, hook);
  }

  /** Makes closing wait for `work`. */
  keepOpenFor<T>(work: Promise<T>): Promise<T> {
    const forget = (): boolean => this.#outstanding.delete(settled);
    const settled: Promise<unknown> = work.then(forget, forget);
    this.#outstanding.add(settled);
    return work;
  }

  /** Destroys and forgets the singletons that hold one of `spoiled`, whose creation has failed. */
  discard(spoiled: readonly Bean[]): Promise<void> {
    this.revision++;
    const everyNode = reachableFrom(this.catalog.nodes, eagerDependenciesOf);
    const dependents = predecessorsOf(everyNode, eagerDependenciesOf);
    const doomed = reachableFrom<BeanNode>(spoiled, (node) => dependents.get(node) ?? NONE);
    for (const bean of [...doomed].map(asBean)) {
      bean.forget();
      if (bean.frame?.state === 'finished') bean.frame = undefined;
    }
    const tracked = this.#tracked.filter(({ bean }) => doomed.has(bean));
    this.#tracked = this.#tracked.filter(({ bean }) => !doomed.has(bean));
    return this.keepOpenFor(
      runAsync(destroyOrThrow(tracked)).catch((error: unknown) =>
        this.reporter.logger.error('Cleaning up after a failed creation failed too.', error),
      ),
    );
  }

  /** Waits for running creations, then destroys the open scopes' beans and the singletons. */
  *close(failures: Failure[]): Procedure<void> {
    this.state = 'stopping';
    while (this.#outstanding.size > 0 || this.scopesToClose.size > 0) {
      const closing = [...this.scopesToClose].map((scope) =>
        scope.close().catch((error: unknown) => failures.push({ label: `An open ${scope.name} scope`, error })),
      );
      yield* waitFor(Promise.all([...this.#outstanding, ...closing]), 'Closing');
    }
    this.state = 'destroying';
    yield* destroyAll(this.#tracked.splice(0), failures);
    this.state = 'closed';
    for (const node of reachableFrom(this.catalog.nodes, eagerDependenciesOf)) {
      if (asBean(node).container === this) asBean(node).forget();
    }
  }

  /** For the failure of a creation whose caller has stopped waiting. */
  reportUnobserved(error: unknown): void {
    if (this.state === 'open')
      this.reporter.logger.error('A bean failed after its caller had given up waiting for it.', error);
  }

  #onChange(): void {
    this.revision++;
    if (this.lookups.chosen.size > 0) this.lookups.chosen.clear();
  }
}
