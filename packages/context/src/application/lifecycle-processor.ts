import { Duration } from '@beanery/core';
import {
  allDependenciesOf,
  asBean,
  callHook,
  type Bean,
  type BeanNode,
  type Container,
  type Failure,
} from '@beanery/core/spi';
import {
  appendTo,
  hasMethod,
  isThenable,
  predecessorsOf,
  reachableFrom,
  stronglyConnected,
  waitFor,
  type Procedure,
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

function isLifecycle(shape: unknown): shape is Lifecycle {
  return hasMethod(shape, 'isRunning') && hasMethod(shape, 'start') && hasMethod(shape, 'stop');
}

function isSmart(shape: unknown): shape is SmartLifecycle {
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

  /** Read during validation, so that a bad value fails the start and never the shutdown. */
  readSettings(): void {
    this.#stopTimeout = this.environment.getProperty(STOP_TIMEOUT_KEY, Duration, DEFAULT_STOP_TIMEOUT);
  }

  /** `isAutomatic`, for a refresh, starts the `SmartLifecycle` beans and the plain ones that they depend on. */
  start(isAutomatic: boolean, canWait: boolean): Procedure<void> {
    return this.#inTurn(this.#start(isAutomatic, canWait));
  }

  stop(failures: Failure[]): Procedure<void> {
    return this.#inTurn(this.#stop(failures));
  }

  /** Lets the starts and stops that were asked for end, as long as a phase may take, and then stops what runs. */
  *stopForGood(failures: Failure[]): Procedure<void> {
    if (this.#lastTurn !== undefined && !(yield* endsWithin(this.#lastTurn, this.#stopTimeout))) {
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
      if (node.scope === 'singleton' && isSmart(node.prototype)) yield* container.create(asBean(node), canWait);
    }
    const lifecycles = this.#existing();
    const declines = (each: Lifecycle): boolean => isAutomatic && isSmart(each) && each.isAutoStartup?.() === false;
    const roots = byPhase(lifecycles)
      .flatMap(([, beans]) => beans)
      .filter((bean) => !isAutomatic || (isSmart(bean.value) && !declines(bean.value)));

    for (const node of inOrderOf(roots, allDependenciesOf)) {
      const lifecycle = lifecycles.get(node);
      if (container.state !== 'open') return;
      if (lifecycle === undefined || declines(lifecycle)) continue;
      yield* callHook(
        `'${node.beanName}'`,
        'start',
        () =>
          lifecycle.isRunning() ||
          awaitable(
            lifecycle,
            container.callAwaited(() => lifecycle.start()),
          ),
        'lifecycle-failed',
      );
    }
  }

  *#stop(failures: Failure[]): Procedure<void> {
    const lifecycles = this.#existing();
    if (lifecycles.size === 0) return;
    const dependents = predecessorsOf(reachableFrom(lifecycles.keys(), allDependenciesOf), allDependenciesOf);
    const dependentsOf = (node: BeanNode): BeanNode[] => dependents.get(node) ?? [];
    for (const [phase, beans] of byPhase(lifecycles).reverse()) {
      yield* this.#stopPhase(phase, beans, dependentsOf, lifecycles, failures);
    }
  }

  /** Beans of a phase stop side by side, each as soon as its dependents have. `unstopped` loses those that are asked. */
  *#stopPhase(
    phase: number,
    beans: readonly Bean[],
    dependentsOf: (node: BeanNode) => BeanNode[],
    unstopped: Map<BeanNode, Lifecycle>,
    failures: Failure[],
  ): Procedure<void> {
    const { container } = this;
    const stopping = new Set<BeanNode>();
    function stop(node: BeanNode): Promise<unknown> | undefined {
      const lifecycle = unstopped.get(node);
      unstopped.delete(node);
      const fail = (error: unknown): number => failures.push({ label: `'${node.beanName}': its method stop()`, error });
      try {
        const result = lifecycle?.isRunning()
          ? awaitable(
              lifecycle,
              container.callAwaited(() => lifecycle.stop()),
            )
          : undefined;
        if (result === undefined) return undefined;
        stopping.add(node);
        return Promise.resolve(result)
          .catch(fail)
          .then(() => stopping.delete(node));
      } catch (error) {
        fail(error);
        return undefined;
      }
    }

    const order = inOrderOf(beans, dependentsOf);
    const progress = new Map<BeanNode, Promise<unknown>>();
    for (const node of order) {
      const before = dependentsOf(node).flatMap((dependent) => progress.get(dependent) ?? []);
      const stopped = before.length > 0 ? Promise.all(before).then(() => stop(node)) : stop(node);
      if (stopped !== undefined) progress.set(node, stopped);
    }
    if (progress.size === 0 || (yield* endsWithin(Promise.all(progress.values()), this.#stopTimeout))) return;

    const hung = [...stopping].map(({ beanName }) => `'${beanName}'`).join(', ');
    this.#warnOfTimeout(`${hung} did not stop within ${this.#stopTimeout} ms in phase ${phase}`, 'stop()');
    const released = order.flatMap((node) => stop(node) ?? []);
    if (released.length > 0) yield* endsWithin(Promise.all(released), this.#stopTimeout);
  }

  #warnOfTimeout(what: string, method: string): void {
    const fix = `make ${method} settle, or raise ${STOP_TIMEOUT_KEY}.`;
    this.container.reporter.logger.warn(`[stop-timeout] ${what}; shutdown goes on.\n\n  Fix: ${fix}`);
  }

  #existing(): Map<BeanNode, Lifecycle> {
    const lifecycles = new Map<BeanNode, Lifecycle>();
    for (const node of this.container.catalog.nodes) {
      const { ready, value } = asBean(node);
      if (ready && isLifecycle(value)) lifecycles.set(node, value);
    }
    return lifecycles;
  }
}

/** A fluent method that returns its own thenable bean is not asking to be awaited. */
function awaitable(lifecycle: Lifecycle, result: unknown): PromiseLike<unknown> | undefined {
  return result !== lifecycle && isThenable(result) ? result : undefined;
}

/** Lowest first; within a phase, in registration order. */
function byPhase(lifecycles: ReadonlyMap<BeanNode, Lifecycle>): [number, Bean[]][] {
  const phases = new Map<number, Bean[]>();
  for (const [node, each] of lifecycles) appendTo(phases, isSmart(each) ? each.getPhase() : 0, asBean(node));
  return [...phases].sort(([left], [right]) => left - right);
}

/** `roots` in their own order, each after everything that `firstOf` leads to. In a cycle, their own order decides. */
function inOrderOf(roots: readonly BeanNode[], firstOf: (node: BeanNode) => BeanNode[]): BeanNode[] {
  const positions = new Map(roots.map((root, position) => [root, position]));
  const positionOf = (node: BeanNode): number => positions.get(node) ?? -1;
  return stronglyConnected(roots, firstOf).flatMap((cycle) =>
    cycle.sort((left, right) => positionOf(left) - positionOf(right)),
  );
}

function* endsWithin(work: Promise<unknown>, milliseconds: number): Procedure<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<boolean>((resolve) => {
    timer = setTimeout(resolve, Math.min(milliseconds, LONGEST_TIMER), false);
  });
  try {
    return yield* waitFor(Promise.race([work.then(() => true), deadline]), 'Stopping');
  } finally {
    clearTimeout(timer);
  }
}
