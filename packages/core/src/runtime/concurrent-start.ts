// @lazy-part concurrent-start
import { runEagerly, settle, stronglyConnected, type Procedure } from '@beanery/support';
import type { FactoryBean } from '../api/extension-points';
import { exceptionFor, problemsOf } from '../diagnostics/exceptions';
import { REFRESH_FIX } from '../diagnostics/run-sync';
import { NONE } from '../plan/bean-node';
import { eagerDependenciesOf } from './dependencies';
import type { Gate } from './gate';
import { Signal } from './signal';
import type { BeanRequest, BeanState, Frame, Start } from './state';
import { Task } from './task';

/** Beans that one task makes: a single bean, or a cycle. */
interface Unit {
  readonly beans: readonly BeanState[];
  /** Its place in a start of one bean at a time, which decides among the units that could begin. */
  readonly position: number;
  readonly dependents: Unit[];
  unfinishedDependencies: number;
}

/** Makes `roots` and the singletons that they need, each as soon as its dependencies are ready, `limit` at a time. */
export function* createConcurrently(roots: readonly BeanState[], gate: Gate, limit: number): Procedure<void> {
  const start = new ConcurrentStart(unitsOf(roots), gate, limit);
  yield* settle(start.run(), 'The singletons');
  start.throwIfFailed();
}

function unitsOf(roots: readonly BeanState[]): Unit[] {
  const needsOf = (bean: BeanState): readonly BeanState[] => {
    bean.host.recipes.prepare(bean);
    return bean.ready ? NONE : eagerDependenciesOf(bean);
  };
  const unitOf = new Map<BeanState, Unit>();
  return stronglyConnected(roots, needsOf).map((beans, position) => {
    const needed = new Set(beans.flatMap(needsOf).flatMap((bean) => unitOf.get(bean) ?? []));
    const unit: Unit = { beans, position, dependents: [], unfinishedDependencies: needed.size };
    for (const dependency of needed) dependency.dependents.push(unit);
    for (const bean of beans) unitOf.set(bean, unit);
    return unit;
  });
}

/** A prototype is made by the bean that holds it, and so is a product that its FactoryBean does not share. */
function isMadeAhead({ node, host, ready }: BeanState): boolean {
  if (ready || node.scope !== 'singleton') return false;
  if (node.factory === undefined) return true;
  const factory = host.states.of(node.factory);
  return factory.ready && (factory.value as Partial<FactoryBean>).isSingleton?.() !== false;
}

class ConcurrentStart implements Start {
  isFailing = false;
  readonly products = new WeakMap<object, Frame>();
  /** The units that could begin, the next one last. */
  readonly #ready: Unit[];
  readonly #errors = new Set<unknown>();
  readonly #interruptions = new Set<unknown>();
  readonly #request: BeanRequest = { waitFix: REFRESH_FIX, start: this };
  #running = 0;
  #ended: Signal | undefined;

  constructor(
    units: readonly Unit[],
    private readonly gate: Gate,
    private readonly limit: number,
  ) {
    this.#ready = units.filter((unit) => unit.unfinishedDependencies === 0).reverse();
  }

  /** Returns a promise if a bean has to be waited for. It resolves once none is running, whatever the outcome. */
  run(): Promise<void> | undefined {
    this.#beginReadyUnits();
    return this.#running > 0 ? (this.#ended = new Signal()).promise : undefined;
  }

  /** A task that was only interrupted says nothing new, unless closing is the reason. */
  throwIfFailed(): void {
    const failures = [...this.#errors].filter((error) => !this.#interruptions.has(error));
    if (failures.length > 1) throw exceptionFor(failures.flatMap(problemsOf));
    if (this.#errors.size > 0) throw failures.length > 0 ? failures[0] : [...this.#errors][0];
  }

  #beginReadyUnits(): void {
    while (this.#ready.length > 0 && this.#running < this.limit && !this.isFailing && this.gate.isOpen) {
      const unit = this.#ready.pop() as Unit;
      const pending = runEagerly(this.#create(unit));
      if (pending === undefined) continue;
      this.#running++;
      void pending.then(() => {
        this.#running--;
        this.#beginReadyUnits();
        if (this.#running === 0) this.#ended?.resolve();
      });
    }
  }

  *#create(unit: Unit): Procedure<void> {
    let task: Task | undefined;
    try {
      for (const bean of unit.beans) {
        if (!isMadeAhead(bean)) continue;
        task = new Task(bean, this.#request, true);
        yield* settle(task.run(), `'${bean.node.beanName}'`);
      }
    } catch (error) {
      this.isFailing = true;
      this.#errors.add(error);
      if (task?.wasInterrupted) this.#interruptions.add(error);
      return;
    }
    for (const dependent of unit.dependents) if (--dependent.unfinishedDependencies === 0) this.#enqueue(dependent);
  }

  #enqueue(unit: Unit): void {
    let [low, high] = [0, this.#ready.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#ready[middle].position > unit.position) low = middle + 1;
      else high = middle;
    }
    this.#ready.splice(low, 0, unit);
  }
}
