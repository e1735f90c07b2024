import { Duration } from '@beanery/core';
import { callHook, Capability, type BeanNode, type BeanState, type Container, type Failure } from '@beanery/core/spi';
import {
  appendTo,
  hasMethod,
  isThenable,
  predecessorsOf,
  reachableFrom,
  stronglyConnected,
  waitFor,
  type Procedure,
  type Subject,
} from '@beanery/support';
import type { Environment } from '../env/environment';

/** A singleton that the context's `start()` and `stop()` reach. It is stopped on close, if it is running. */
export interface Lifecycle {
  start(): unknown;
  stop(): unknown;
  isRunning(): boolean;
}

/** A {@link Lifecycle} that a refresh starts. Lower phases start first and stop last; a plain one has phase 0. */
export interface SmartLifecycle extends Lifecycle {
  getPhase(): number;
  /** `false` leaves it to `start()`. */
  isAutoStartup?(): boolean;
}

const STOP_TIMEOUT_KEY = 'beanery.lifecycle.timeout-per-shutdown-phase';
const DEFAULT_STOP_TIMEOUT = 30_000;
const LONGEST_TIMER = 2 ** 31 - 1;

export function isLifecycle(shape: unknown): shape is Lifecycle {
  return hasMethod(shape, 'isRunning') && hasMethod(shape, 'start') && hasMethod(shape, 'stop');
}

export function isSmart(shape: unknown): shape is SmartLifecycle {
  return isLifecycle(shape) && hasMethod(shape, 'getPhase');
}

/** Whether the class alone shows that a refresh will call its `start()`. */
export function startsWithContext({ prototype }: BeanNode): boolean {
  return isSmart(prototype) && !('isAutoStartup' in prototype);
}

/** Starts and stops a context's `Lifecycle` beans: by phase, but never a bean without what it depends on. */
export class LifecycleProcessor {
  #stopTimeout = DEFAULT_STOP_TIMEOUT;
  /** The end of the last start or stop that was asked for, while any is under way. */
  #lastTurn: Promise<void> | undefined;

  constructor(
    private readonly container: Container,
    private readonly environment: Environment,
  ) {}

  /** The settings are read during validation, so that a bad value fails the start and never the shutdown. */
  readSettings(): void {
    this.#stopTimeout = this.environment.getProperty(STOP_TIMEOUT_KEY, Duration, DEFAULT_STOP_TIMEOUT);
  }

  /** A refresh passes `isAutomatic`, which starts only the `SmartLifecycle` beans and the plain ones that they depend on. */
  start(isAutomatic: boolean, canWait: boolean): Procedure<void> {
    return this.#inTurn(this.#start(isAutomatic, canWait));
  }

  stop(failures: Failure[]): Procedure<void> {
    return this.#inTurn(this.#stop(failures));
  }

  /** Lets the starts and stops that were asked for end, as long as a phase may take, and then stops what runs. */
  *stopForGood(failures: Failure[]): Procedure<void> {
    if (
      this.#lastTurn !== undefined &&
      !(yield* endsWithin(this.#lastTurn, this.#stopTimeout, 'An earlier start or stop'))
    ) {
      this.#warnOfTimeout(
        `The context's start() or stop() did not end within ${this.#stopTimeout} ms`,
        "each bean's start() and stop()",
      );
    }
    yield* this.#stop(failures);
  }

  /** A bean is not running until its start has ended, so a call that overlapped it would miss it, or start it again. */
  *#inTurn(work: Procedure<void>): Procedure<void> {
    if (this.container.isWaitingForCaller) return yield* work;
    const previous = this.#lastTurn;
    let end!: () => void;
    const turn = (this.#lastTurn = new Promise((resolve) => (end = resolve)));
    try {
      if (previous !== undefined) yield* waitFor(previous, 'An earlier start or stop');
      yield* work;
    } finally {
      if (this.#lastTurn === turn) this.#lastTurn = undefined;
      end();
    }
  }

  *#start(isAutomatic: boolean, canWait: boolean): Procedure<void> {
    const { container } = this;
    for (const node of container.catalog.nodesInFocus) {
      if (node.capabilities & Capability.lifecycle && node.scope === 'singleton' && isSmart(node.prototype))
        yield* container.create(node, canWait);
    }
    const lifecycles = this.#existing();
    const declines = (each: Lifecycle): boolean => isAutomatic && isSmart(each) && each.isAutoStartup?.() === false;
    const roots = byPhase(lifecycles)
      .flatMap(([, beans]) => beans)
      .filter((bean) => !isAutomatic || (isSmart(bean.value) && !declines(bean.value)));

    for (const bean of inOrderOf(roots, container.dependenciesOf)) {
      const lifecycle = lifecycles.get(bean);
      if (!container.gate.isOpen) return;
      if (lifecycle === undefined || declines(lifecycle)) continue;
      yield* callHook(
        `'${bean.node.beanName}'`,
        'start',
        () =>
          lifecycle.isRunning() ||
          awaitable(
            lifecycle,
            container.gate.callAwaited(() => lifecycle.start()),
          ),
        'lifecycle-failed',
      );
    }
  }

  *#stop(failures: Failure[]): Procedure<void> {
    const lifecycles = this.#existing();
    if (lifecycles.size === 0) return;
    const { dependenciesOf } = this.container;
    const dependents = predecessorsOf(reachableFrom(lifecycles.keys(), dependenciesOf), dependenciesOf);
    const dependentsOf = (bean: BeanState): BeanState[] => dependents.get(bean) ?? [];
    for (const [phase, beans] of byPhase(lifecycles).reverse()) {
      yield* this.#stopPhase(phase, beans, dependentsOf, lifecycles, failures);
    }
  }

  /** Beans of a phase stop side by side, each as soon as its dependents have. `unstopped` loses those that are asked. */
  *#stopPhase(
    phase: number,
    beans: readonly BeanState[],
    dependentsOf: (bean: BeanState) => BeanState[],
    unstopped: Map<BeanState, Lifecycle>,
    failures: Failure[],
  ): Procedure<void> {
    const { container } = this;
    const stopping = new Set<BeanState>();
    function stop(bean: BeanState): Promise<unknown> | undefined {
      const lifecycle = unstopped.get(bean);
      unstopped.delete(bean);
      const fail = (error: unknown): number =>
        failures.push({ label: `'${bean.node.beanName}': its method stop()`, error });
      try {
        const result = lifecycle?.isRunning()
          ? awaitable(
              lifecycle,
              container.gate.callAwaited(() => lifecycle.stop()),
            )
          : undefined;
        if (result === undefined) return undefined;
        stopping.add(bean);
        return Promise.resolve(result)
          .catch(fail)
          .then(() => stopping.delete(bean));
      } catch (error) {
        fail(error);
        return undefined;
      }
    }

    const order = inOrderOf(beans, dependentsOf);
    const progress = new Map<BeanState, Promise<unknown>>();
    for (const bean of order) {
      const before = dependentsOf(bean).flatMap((dependent) => progress.get(dependent) ?? []);
      const stopped = before.length > 0 ? Promise.all(before).then(() => stop(bean)) : stop(bean);
      if (stopped !== undefined) progress.set(bean, stopped);
    }
    const names = (): string => [...stopping].map((bean) => `'${bean.node.beanName}'`).join(', ');
    const awaited = (): string => `stop() of ${names()}`;
    if (progress.size === 0 || (yield* endsWithin(Promise.all(progress.values()), this.#stopTimeout, awaited))) return;

    this.#warnOfTimeout(`${names()} did not stop within ${this.#stopTimeout} ms in phase ${phase}`, 'stop()');
    const released = order.flatMap((bean) => stop(bean) ?? []);
    if (released.length > 0) yield* endsWithin(Promise.all(released), this.#stopTimeout, awaited);
  }

  #warnOfTimeout(what: string, method: string): void {
    const fix = `make ${method} settle, or raise ${STOP_TIMEOUT_KEY}.`;
    this.container.reporter.logger.warn(`[stop-timeout] ${what}; shutdown goes on.\n\n  Fix: ${fix}`);
  }

  #existing(): Map<BeanState, Lifecycle> {
    const lifecycles = new Map<BeanState, Lifecycle>();
    for (const bean of this.container.singletonsWith(Capability.lifecycle)) {
      if (isLifecycle(bean.value)) lifecycles.set(bean, bean.value);
    }
    return lifecycles;
  }
}

/** A fluent method that returns its own thenable bean is not asking to be awaited. */
function awaitable(lifecycle: Lifecycle, result: unknown): PromiseLike<unknown> | undefined {
  return result !== lifecycle && isThenable(result) ? result : undefined;
}

/** Groups the beans by phase, lowest first, and within a phase keeps the order of registration. */
function byPhase(lifecycles: ReadonlyMap<BeanState, Lifecycle>): [number, BeanState[]][] {
  const phases = new Map<number, BeanState[]>();
  for (const [bean, each] of lifecycles) appendTo(phases, isSmart(each) ? each.getPhase() : 0, bean);
  return [...phases].sort(([left], [right]) => left - right);
}

/** Gives `roots` in their own order, each after everything that `firstOf` leads to. In a cycle, their own order decides. */
function inOrderOf(roots: readonly BeanState[], firstOf: (bean: BeanState) => BeanState[]): BeanState[] {
  const positions = new Map(roots.map((root, position) => [root, position]));
  const positionOf = (bean: BeanState): number => positions.get(bean) ?? -1;
  return stronglyConnected(roots, firstOf).flatMap((cycle) =>
    cycle.sort((left, right) => positionOf(left) - positionOf(right)),
  );
}

function* endsWithin(work: Promise<unknown>, milliseconds: number, what: Subject): Procedure<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<boolean>((resolve) => {
    timer = setTimeout(resolve, Math.min(milliseconds, LONGEST_TIMER), false);
  });
  try {
    return yield* waitFor(Promise.race([work.then(() => true), deadline]), what);
  } finally {
    clearTimeout(timer);
  }
}
