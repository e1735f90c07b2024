import { setMaxListeners } from 'node:events';
import {
  AnnotationSupport,
  ApplicationContext,
  badArgument,
  Component,
  createAnnotation,
  shareAcrossCopies,
  value,
  type AnnotatedMethod,
  type AnnotationType,
  type Class,
  type MethodAnnotator,
  type SmartLifecycle,
} from 'beanery';
import { BackgroundWork } from './background-work';
import { BullMqScheduler } from './bullmq-scheduler';
import { Phase } from './phases';
import { checkedOptions, checkSchedule } from './schedule-checks';
import { followTrigger } from './timer';
import { triggerOf, type ScheduleOptions, type Trigger } from './triggers';

/**
 * Calls a method on a schedule, from the start of the context until it closes. Runs of one method never overlap. Each
 * has a request scope of its own, and a failure is logged.
 */
export const Scheduled = createAnnotation('Scheduled', {
  targets: ['method'],
  inherited: true,
  repeatable: true,
  attributes: checkedOptions,
  imports: () => [Scheduler],
  check: checkSchedule,
}) as ((options: ScheduleOptions) => MethodAnnotator) & AnnotationType<ScheduleOptions>;

type ScheduledMethod = AnnotatedMethod<ScheduleOptions>;

/** The bean that runs the `@Scheduled` methods. A context has it when one of its beans has such a method. */
@Component({
  name: 'beanery.scheduler',
  inject: [ApplicationContext, AnnotationSupport, value('${beanery.scheduling.enabled:true}', Boolean)],
})
export class Scheduler implements SmartLifecycle {
  /** `false` leaves the start to a call of {@link start}. */
  autoStartup = true;
  readonly #context: ApplicationContext;
  readonly #support: AnnotationSupport;
  readonly #isEnabled: boolean;
  readonly #work = new BackgroundWork();
  /** The end of the last run that was asked for, by the name of its job. */
  readonly #lastRuns = new Map<string, Promise<unknown>>();
  #stopper: AbortController | undefined;

  constructor(context: ApplicationContext, support: AnnotationSupport, isEnabled: boolean) {
    this.#isEnabled = isEnabled;
    this.#context = context;
    this.#support = support;
  }

  /** Runs a scheduled method once, in this process, as its schedule would. It rejects with the method's error. */
  async runNow<T extends object>(bean: Class<T>, method: keyof T): Promise<void>;
  async runNow(beanName: string, method: string | symbol): Promise<void>;
  async runNow(bean: Class | string, method: PropertyKey): Promise<void> {
    const beanNames =
      typeof bean === 'string' ? [bean] : this.#context.getBeanHandles(bean).map(({ beanName }) => beanName);
    const all = this.#context.getAnnotatedMethods(Scheduled);
    const found = all.filter((each) => each.method === method && beanNames.includes(each.beanName));
    const count = new Set(found.map(jobNameOf)).size;
    if (count === 1) return this.#work.run(() => this.#runInTurn(found[0]));
    const wanted = `${typeof bean === 'string' ? bean : bean.name}.${String(method)}()`;
    throw badArgument(
      count === 0 ? `${wanted} is not a @Scheduled method of a bean.` : `${count} beans have the method ${wanted}.`,
      `pass the bean's name and the method of one of: ${[...new Set(all.map(jobNameOf))].join(', ')}.`,
    );
  }

  /** Starts the timers, unless `beanery.scheduling.enabled` is false. */
  start(): void {
    if (this.#stopper !== undefined || !this.#isEnabled) return;
    const { signal } = (this.#stopper = new AbortController());
    // Each schedule listens to it, and Node would warn of the eleventh.
    setMaxListeners(0, signal);
    const counts = new Map<string, number>();
    for (const job of this.#context.getAnnotatedMethods(Scheduled)) {
      const name = jobNameOf(job);
      const position = (counts.get(name) ?? 0) + 1;
      counts.set(name, position);
      const trigger = triggerOf(job.attributes, this.#support);
      if (trigger === undefined) continue;
      const scheduleName = position === 1 ? name : `${name}.${position}`;
      this.#follow(job, scheduleName, trigger, signal).catch((error: unknown) =>
        this.#support.logger.error(`The schedule of ${job.label} has ended.`, error),
      );
    }
  }

  /** Starts no more runs, and waits for those that are under way. */
  stop(): Promise<void> {
    this.#stopper?.abort();
    this.#stopper = undefined;
    return this.#work.drain();
  }

  isRunning(): boolean {
    return this.#stopper !== undefined || this.#work.isBusy;
  }

  isAutoStartup(): boolean {
    return this.autoStartup;
  }

  getPhase(): number {
    return Phase.schedules;
  }

  #follow(job: ScheduledMethod, name: string, trigger: Trigger, signal: AbortSignal): Promise<void> {
    const { logger } = this.#support;
    const start = Date.now() + trigger.initialDelay;
    const run = (): Promise<void> =>
      this.#runInTurn(job, signal).catch((error: unknown) =>
        logger.error(`The scheduled method ${job.label} failed.`, error),
      );
    return this.#work.run(async () => {
      if (!job.attributes.shared) return followTrigger(trigger, start, signal, run);
      const shared = await this.#support.getBeanProvider(job.beanName, BullMqScheduler).getObjectAsync();
      return shared.follow({ name, trigger, start, signal, run, logger });
    });
  }

  /** A method may have several schedules, and `runNow` may be called at any time, so its runs take turns. */
  #runInTurn(job: ScheduledMethod, signal?: AbortSignal): Promise<void> {
    const name = jobNameOf(job);
    const run = (this.#lastRuns.get(name) ?? Promise.resolve()).then(async () => {
      if (signal?.aborted) return;
      await this.#context.runInScope(async () => {
        const bean = (await job.getBeanAsync()) as Record<string | symbol, () => unknown>;
        await bean[job.method]();
      });
    });
    this.#lastRuns.set(name, Promise.allSettled([run]));
    return run;
  }
}

shareAcrossCopies('beanery/scheduling', { Scheduled, Scheduler });

function jobNameOf({ beanName, method }: ScheduledMethod): string {
  return `${beanName}.${String(method)}`;
}
