import { isObject, predecessorsOf, reachableFrom, runAsync, type Procedure } from '@beanery/support';
import { NONE } from '../plan/bean-node';
import { eagerDependenciesOf } from './dependencies';
import { destroyInBackground, destroyOne, destroyOrThrow, destructionOrder } from './disposal';
import type { Failure } from './gate';
import type { BeanHost, BeanState, InstanceKeeper, Scope, Tracked } from './state';

/** Keeps a container's finished singletons, and destroys them. */
export class Instances implements InstanceKeeper {
  parent: Instances | undefined = undefined;
  /** Grows with each singleton that becomes ready. */
  readyCount = 0;
  /** The singletons that have something to destroy, in the order in which they were finished. */
  #tracked: Tracked[] = [];
  /** The first singleton that each object became. It is filled only when asked, since most containers never ask. */
  readonly #owners = new WeakMap<object, BeanState>();
  readonly #unindexed: BeanState[] = [];

  constructor(private readonly host: BeanHost) {}

  track(tracked: Tracked, scope: Scope | undefined): void {
    const { name, scope: scopeName } = tracked.bean.node;
    const customScope = this.host.scopes.custom(scopeName);
    if (scopeName === 'singleton') this.#tracked.push(tracked);
    else if (customScope === undefined) scope?.track(tracked);
    else customScope.registerDestructionCallback?.(name, () => runAsync(destroyOrThrow([tracked])));
  }

  remember(singleton: BeanState): void {
    this.readyCount++;
    this.#unindexed.push(singleton);
  }

  /** Gives the singleton that owns `object`, which may have further names. A registered one yields to a defined one. */
  ownerOf(object: unknown): BeanState | undefined {
    if (!isObject(object)) return undefined;
    if (this.#unindexed.length > 0) this.index();
    return this.parent?.ownerOf(object) ?? this.#ownOwnerOf(object);
  }

  /** Also call this when a bean is removed, so that the list of new singletons does not keep it alive. */
  index(): void {
    for (const singleton of this.#unindexed.splice(0)) {
      for (const object of [singleton.instance, singleton.value].filter(isObject)) {
        const known = this.#ownOwnerOf(object)?.node.kind;
        if (known === undefined || (known !== 'defined' && singleton.node.kind === 'defined'))
          this.#owners.set(object, singleton);
      }
    }
  }

  /** With `failures`, the errors of the destroy callbacks are collected there instead of being logged. */
  discard(spoiled: readonly BeanState[], failures?: Failure[]): Promise<void> | undefined {
    const { gate, states, recipeVersion } = this.host;
    recipeVersion.current++;
    const dependents = predecessorsOf(reachableFrom(states.values(), eagerDependenciesOf), eagerDependenciesOf);
    const doomed = reachableFrom(spoiled, (bean) => dependents.get(bean) ?? NONE);
    for (const bean of doomed) {
      bean.forget();
      if (bean.frame?.state === 'finished') bean.frame = undefined;
    }
    const tracked = this.#tracked.filter(({ bean }) => doomed.has(bean));
    this.#tracked = this.#tracked.filter(({ bean }) => !doomed.has(bean));
    const beans = tracked.map(({ bean }) => bean);
    const cleanup = destroyInBackground(gate, [gate, ...beans], this.#cleanUp(tracked, failures));
    for (const bean of beans) bean.cleanup = cleanup;
    return cleanup;
  }

  /** Waits for running creations, then destroys the open scopes' beans and the singletons. */
  *close(failures: Failure[]): Procedure<void> {
    const { gate, states } = this.host;
    gate.enter('stopping');
    yield* gate.drain(failures);
    gate.enter('destroying');
    for (const tracked of destructionOrder(this.#tracked.splice(0))) {
      tracked.bean.isDestroyed = true;
      yield* destroyOne(tracked, failures);
      // Meanwhile a running job may have made scoped beans, which the next singleton must outlive too.
      yield* gate.drain(failures);
    }
    gate.enter('closed');
    for (const bean of this.#everyBean(states.values())) bean.forget();
    this.#unindexed.length = 0;
  }

  /** Inner beans and removed ones are in no table, and are found through the beans that hold them. */
  #everyBean(registered: BeanState[]): BeanState[] {
    if (!this.host.states.hasUnlisted) return registered;
    return [...reachableFrom(registered, eagerDependenciesOf)].filter(({ host }) => host === this.host);
  }

  #ownOwnerOf(object: object): BeanState | undefined {
    const owner = this.#owners.get(object);
    return owner?.instance === object || owner?.value === object ? owner : undefined;
  }

  *#cleanUp(tracked: readonly Tracked[], failures: Failure[] | undefined): Procedure<void> {
    try {
      if (failures === undefined) yield* destroyOrThrow(tracked);
      else for (const each of destructionOrder(tracked)) yield* destroyOne(each, failures);
    } catch (error) {
      this.host.reporter.logger.error('Cleaning up after a failed creation failed too.', error);
    }
    for (const { bean } of tracked) bean.cleanup = undefined;
  }
}
