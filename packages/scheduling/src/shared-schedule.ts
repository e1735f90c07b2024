// Every process keeps its own timer and offers each tick to the schedule's queue, under an id that is made of the
// tick's time. BullMQ keeps one job for an id, and gives it to one worker. BullMQ's own job schedulers are not used:
// they outlive the code that made them, and registering one again, as a restart does, drops a tick that is due.
import type { Logger } from 'beanery';
import type { ConnectionOptions, Job, Queue, Worker } from 'bullmq';
import { followTrigger, sleepUntil } from './timer';
import type { Trigger } from './triggers';

export type BullMq = typeof import('bullmq');

export interface Schedule {
  /** The same in every process. */
  readonly name: string;
  readonly trigger: Trigger;
  /** No run in this process begins before this time. */
  readonly start: number;
  readonly signal: AbortSignal;
  readonly logger: Logger;
  /** Never rejects. */
  run(): Promise<void>;
}

interface Settings {
  readonly connection: object;
  readonly prefix: string;
  readonly lockDuration: number;
}

const TICK = 'tick';
/** A fixed delay is a single job, which puts itself back after each run. */
const REPEATING = 'repeating';
/** A finished tick is kept, so that a process whose clock is behind cannot offer it again. */
const KEPT_TICKS = { age: 3600, count: 1000 };
/** How long closing waits for Redis, once the last run has ended. */
const CLOSE_TIMEOUT = 2000;

/** This process's part in one shared schedule. */
export class SharedSchedule {
  readonly #queue: Queue;
  readonly #worker: Worker;
  /** Settles once the worker is paused and has recorded the end of its last job. */
  readonly #working: Promise<void>;
  #lastRun: Promise<void> | undefined;
  #isOffering = false;
  #isFailing = false;

  static async follow(bullMq: BullMq, settings: Settings, schedule: Schedule): Promise<void> {
    const { trigger, start, signal } = schedule;
    if (!(await sleepUntil(start, signal))) return;
    const shared = new SharedSchedule(bullMq, settings, schedule);
    try {
      await followTrigger(trigger, start, signal, async (due) => void shared.#offer(due));
    } finally {
      await shared.#close();
    }
  }

  private constructor(
    private readonly bullMq: BullMq,
    { connection, prefix, lockDuration }: Settings,
    private readonly schedule: Schedule,
  ) {
    // BullMQ allows no colon in a name.
    const name = encodeURIComponent(schedule.name);
    const common = { connection: connection as ConnectionOptions, prefix };
    // The worker comes first, because its constructor is the one that refuses some clients.
    this.#worker = new bullMq.Worker(name, (job, token) => this.#process(job, token), {
      ...common,
      autorun: false,
      lockDuration,
      stalledInterval: Math.ceil(lockDuration / 2),
      // The process that died may have done the work, so its run is not repeated.
      maxStalledCount: 0,
    });
    this.#queue = new bullMq.Queue(name, common);
    this.#queue.on('error', (error) => this.#reportOutage(error));
    this.#worker.on('error', (error) => this.#reportOutage(error));
    this.#worker.on('failed', (_, error) =>
      schedule.logger.error(`A run of the shared schedule ${schedule.name} was cut short.`, error),
    );
    this.#working = this.#worker.run().catch((error: unknown) => this.#reportOutage(error));
  }

  get #repeatingId(): string {
    return `every-${this.schedule.trigger.fixedDelay}`;
  }

  async #offer(due: number): Promise<void> {
    // While Redis is away, ticks would pile up in the client and all run when it returns.
    if (this.#isOffering) return;
    this.#isOffering = true;
    try {
      // This is set each time, since a Redis that restarts may have forgotten it.
      await this.#queue.setGlobalConcurrency(1);
      if (this.schedule.trigger.fixedDelay === undefined) {
        const keeping = { removeOnComplete: KEPT_TICKS, removeOnFail: KEPT_TICKS };
        await this.#queue.add(TICK, { due }, { jobId: `at-${due}`, ...keeping });
      } else {
        await this.#queue.add(REPEATING, {}, { jobId: this.#repeatingId, removeOnComplete: true, removeOnFail: true });
      }
      this.#isFailing = false;
    } catch (error) {
      this.#reportOutage(error);
    } finally {
      this.#isOffering = false;
    }
  }

  async #process(job: Job, token: string | undefined): Promise<void> {
    // Such a job is left from a version of the code that had another delay.
    if (job.name === REPEATING && job.id !== this.#repeatingId) return;
    if (this.schedule.signal.aborted) {
      await job.moveToWait(token);
      throw new this.bullMq.WaitingError();
    }
    const startedAt = Date.now();
    await (this.#lastRun = this.schedule.run());
    if (job.name === TICK) return this.#dropTicksSince(startedAt);
    await job.moveToDelayed(Date.now() + (this.schedule.trigger.fixedDelay as number), token);
    throw new this.bullMq.DelayedError();
  }

  /** As without `shared`, the ticks that came during a run are left out. */
  async #dropTicksSince(time: number): Promise<void> {
    const waiting = (await this.#queue.getWaiting()) as Job<{ due: number }>[];
    await Promise.all(waiting.filter(({ data }) => data.due > time).map((job) => job.remove()));
  }

  /** The clients report every attempt to reconnect, so only the first failure is logged. */
  #reportOutage(error: unknown): void {
    if (this.#isFailing || this.schedule.signal.aborted) return;
    this.#isFailing = true;
    this.schedule.logger.error(`The shared schedule ${this.schedule.name} cannot run until Redis answers.`, error);
  }

  /** BullMQ's graceful close waits for Redis without end and cannot be cut short, so its steps are taken here. */
  async #close(): Promise<void> {
    await this.#worker.pause(true);
    const idle = Promise.allSettled([this.#worker.getBackend().disconnectBlocking(false), this.#working]);
    await this.#lastRun;
    const timer = new AbortController();
    await Promise.race([idle, sleepUntil(Date.now() + CLOSE_TIMEOUT, timer.signal)]);
    timer.abort();
    await Promise.all([this.#worker.close(true), this.#queue.getBackend().close(true)]);
  }
}
