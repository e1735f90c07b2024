import type { Logger, Problem } from '@beanery/core';
import {
  exceptionFor,
  runSync,
  SourceSite,
  throwIfAny,
  type CheckResult,
  type Container,
  type Failure,
} from '@beanery/core/spi';
import { runAsync, runEagerly, settle, waitFor, type Procedure } from '@beanery/support';
import { ContextClosedEvent, ContextRefreshedEvent } from './context-events';
import { yieldToInspector } from './inspection';
import { RefreshSteps, type ContextSettings } from './refresh-steps';
import { removeShutdownHook } from './shutdown-hook';

type State = 'new' | 'validating' | 'starting' | 'active' | 'closing' | 'closed';

const STATES: Readonly<Record<State, readonly [description: string, fix: string]>> = {
  new: ['has not been refreshed', 'call refresh() or await refreshAsync() first.'],
  validating: ['is being validated', 'await validateAsync() first.'],
  starting: [
    'is starting',
    'await refreshAsync() first. To add beans during start-up, use a BeanDefinitionRegistryPostProcessor.',
  ],
  active: ['has been refreshed already', 'make a new context; to add one bean to this one, use registerBean.'],
  closing: ['is closing', 'make a new context.'],
  closed: ['is closed', 'make a new context.'],
};

/** One life of a context: which of its methods may be called now, and what happens when calls overlap or fail. */
export class RunningContext {
  state: State = 'new';
  /** True once the refresh has ended, and the listeners of its event too. */
  hasStarted = false;
  readonly steps: RefreshSteps;
  /** Set while beans may be asked for. Kept here, because every lookup reads it. */
  #lookups: Container['lookups'] | undefined = undefined;
  #hasFailed = false;
  #hasBegun = false;
  /** This is set while `close()` waits for a refresh or a validation to end. */
  #onIdle: (() => void) | undefined;
  #closing: Promise<void> | undefined;

  constructor(private readonly settings: ContextSettings) {
    this.steps = new RefreshSteps(settings);
  }

  get logger(): Logger {
    return this.steps.container.reporter.logger;
  }

  /** Whether no refresh has been tried. */
  get isUntouched(): boolean {
    return this.state === 'new' && !this.#hasBegun;
  }

  usable(method: string): RefreshSteps {
    this.lookupsFor(method);
    return this.steps;
  }

  lookupsFor(method: string): Container['lookups'] {
    if (this.#lookups !== undefined) return this.#lookups;
    throw this.#wrongState(method);
  }

  configurable(method: string): RefreshSteps {
    return this.#inState(method, 'new');
  }

  active(method: string): RefreshSteps {
    return this.#inState(method, 'active');
  }

  notClosed(method: string): RefreshSteps {
    return this.#inState(method, 'new', 'validating', 'starting', 'active');
  }

  /** The parent's beans would otherwise be made before its post-processors and aspects, or not at all. */
  assertServesChildren(): void {
    if (this.state !== 'new' && this.state !== 'closed') return;
    throw exceptionFor({
      code: 'wrong-state',
      message: `The parent of this context ${STATES[this.state][0]}.`,
      location: new SourceSite().location,
      fix: 'refresh the parent before the child, and close it after.',
    });
  }

  /** Runs `work` for a caller who cannot wait. Closing waits for whatever that leaves running. */
  runSync<T>(work: Procedure<T>, fix?: string): T {
    return runSync(work, fix, (settled) => this.steps.abandoned.push(settled));
  }

  *check(canWait: boolean): Procedure<Required<CheckResult<Problem>>> {
    if (this.state === 'new') {
      this.#enter('validating');
      try {
        yield* this.steps.prepare(canWait);
      } finally {
        this.#leave('new');
      }
    }
    const { problems, warnings, hints } = this.steps.check();
    const { container, hasCreatedBeans } = this.steps;
    const found = [...warnings, ...container.aspects.doubts()];
    // A singleton that exists is not checked again, so what was said of it still stands.
    return {
      problems,
      warnings: hasCreatedBeans ? container.reporter.withReportedWarnings(found) : found,
      hints: container.reporter.withReportedHints(hints),
    };
  }

  *validate(canWait: boolean): Procedure<Problem[]> {
    const { container } = this.#inState('validate', 'new', 'active');
    const { problems, warnings } = yield* this.check(canWait);
    if (container.reporter.isStrict) return [...problems, ...warnings];
    container.reporter.report({ problems: [], warnings });
    return [...problems];
  }

  *refresh(canWait: boolean): Procedure<void> {
    const steps = this.configurable('refresh');
    yield* yieldToInspector(this.settings.context, canWait);
    this.#hasBegun = true;
    this.#enter('starting');
    try {
      yield* steps.container.watch('start', steps.start(canWait));
      // Active first, so that a listener may await close().
      this.#leave('active');
      yield* steps.container.watch(
        'start',
        steps.events.deliver(new ContextRefreshedEvent(this.settings.context), canWait),
      );
      this.hasStarted = true;
    } catch (error) {
      // With nothing to destroy, the caller may mend the problem and try again.
      this.#leave('new');
      if (this.state !== 'new' || steps.hasCreatedBeans) {
        const cleanup = this.#closing?.catch(() => undefined) ?? this.#cleanUp();
        if (canWait) yield* waitFor(cleanup, 'Closing');
      }
      throw error;
    }
  }

  /** A callback that closing has to wait for cannot wait for the closing, so it is answered at once. */
  close(): Promise<void> {
    if (!this.steps.container.isWaitingForCaller) return this.#close();
    this.#close().catch((error: unknown) => this.logger.error('Closing the context failed.', error));
    return Promise.resolve();
  }

  #close(): Promise<void> {
    if (this.#closing !== undefined) return this.#closing.catch(() => undefined);
    return this.#beginClosing(() => runAsync(this.steps.container.watch('close', this.#shutDown(false))));
  }

  /** Closes it to make way for another run of the same context, which keeps its shutdown hook. */
  *retire(): Procedure<void> {
    if (this.state === 'closed') return;
    if (this.#closing !== undefined) return yield* waitFor(this.#close(), 'Closing the old beans');
    let pending: Promise<void> | undefined;
    void this.#beginClosing(
      () => (pending = runEagerly(this.steps.container.watch('close', this.#shutDown(true)))) ?? Promise.resolve(),
    );
    yield* settle(pending, 'Closing the old beans');
  }

  #cleanUp(): Promise<void> {
    this.#hasFailed = true;
    return this.#close().catch((error: unknown) =>
      this.logger.error('Cleaning up after a failed start failed too.', error),
    );
  }

  /** A destroy hook may itself call `close()`, so the promise exists before the first hook runs. */
  #beginClosing(shutDown: () => Promise<void>): Promise<void> {
    let follow!: (outcome: Promise<void>) => void;
    const closing = (this.#closing = new Promise<void>((resolve) => (follow = resolve)));
    try {
      follow(this.steps.container.gate.callAwaited(shutDown));
    } catch (error) {
      follow(Promise.resolve());
      throw error;
    }
    return closing;
  }

  *#shutDown(isReload: boolean): Procedure<void> {
    const { context } = this.settings;
    const previous = this.state;
    this.state = 'closing';
    if (previous === 'starting' || previous === 'validating') {
      this.steps.container.gate.enter('stopping');
      yield* waitFor(new Promise<void>((resolve) => (this.#onIdle = resolve)), 'The refresh');
    }
    const failures: Failure[] = [];
    const isAnnounced = previous === 'active' && !isReload && !this.#hasFailed;
    yield* this.steps.shutDown(failures, isAnnounced ? new ContextClosedEvent(context) : undefined);
    this.state = 'closed';
    this.#setUsable(false);
    if (!isReload) removeShutdownHook(context);
    throwIfAny(failures);
  }

  #enter(state: 'validating' | 'starting'): void {
    this.state = state;
    this.#setUsable(true);
  }

  /** Ends a refresh or validation, unless `close()` has overtaken it. */
  #leave(state: 'new' | 'active'): void {
    this.#onIdle?.();
    if (this.state !== 'starting' && this.state !== 'validating') return;
    this.state = state;
    // Destroy hooks may still ask for beans.
    this.#setUsable(state === 'active' || (this.#hasBegun && this.steps.hasCreatedBeans));
  }

  #setUsable(isUsable: boolean): void {
    this.#lookups = isUsable ? this.steps.container.lookups : undefined;
  }

  #inState(method: string, ...allowed: State[]): RefreshSteps {
    if (allowed.includes(this.state)) return this.steps;
    throw this.#wrongState(method);
  }

  #wrongState(method: string): Error {
    const [description, fix] = STATES[this.state];
    const message = `${method}() was called on a context that ${this.#hasFailed ? 'failed to start' : description}.`;
    return exceptionFor({ code: 'wrong-state', message, location: new SourceSite().location, fix });
  }
}
