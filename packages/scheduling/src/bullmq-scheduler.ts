import { assertKnownOptions, badArgument, BeansException, shareAcrossCopies } from 'beanery';
import { SharedSchedule, type BullMq, type Schedule } from './shared-schedule';

/** The options of {@link bullMqScheduler}. */
export interface BullMqSchedulerOptions {
  /** What BullMQ takes: settings such as `{ host, port }` or `{ url }`, or a Redis client, which is never closed. */
  readonly connection: object;
  /** Begins each key in Redis. Applications that share a Redis need one each. Default: `beanery`. */
  readonly prefix?: string;
  /** For how many milliseconds a process may be silent during a run before it counts as dead. Default: 10,000. */
  readonly lockDuration?: number;
}

/** Runs each `shared` schedule in one of the processes that use one Redis. {@link bullMqScheduler} makes it. */
export class BullMqScheduler {
  readonly #bullMq: BullMq;
  readonly #options: Required<BullMqSchedulerOptions>;

  /** @internal */
  constructor(options: BullMqSchedulerOptions) {
    assertKnownOptions('bullMqScheduler', options, ['connection', 'prefix', 'lockDuration']);
    const { connection, prefix = 'beanery', lockDuration = 10_000 } = options;
    if (typeof connection !== 'object' || connection === null) {
      throw badArgument('bullMqScheduler is given no connection.', 'pass { connection: { host, port } }.');
    }
    // BullMQ would refuse such a client only when the first schedule starts, where nobody can catch the error.
    if ((connection as { options?: { maxRetriesPerRequest?: unknown } }).options?.maxRetriesPerRequest) {
      throw badArgument('BullMQ needs a client that retries for ever.', 'create it with maxRetriesPerRequest: null.');
    }
    if (!Number.isInteger(lockDuration) || lockDuration < 100) {
      throw badArgument('The lockDuration is not a whole number of at least 100.', 'pass milliseconds.');
    }
    this.#options = { connection, prefix, lockDuration };
    this.#bullMq = loadBullMq();
  }

  /** @internal Takes part in the schedule until its signal aborts, and resolves once its connections are closed. */
  follow(schedule: Schedule): Promise<void> {
    return SharedSchedule.follow(this.#bullMq, this.#options, schedule);
  }
}

shareAcrossCopies('beanery/scheduling', { BullMqScheduler });

/** Makes the bean that `shared` schedules need. It connects when the schedules start, and disconnects when they stop. */
export function bullMqScheduler(options: BullMqSchedulerOptions): BullMqScheduler {
  return new BullMqScheduler(options);
}

function loadBullMq(): BullMq {
  try {
    return require('bullmq') as BullMq;
  } catch (cause) {
    const message = 'bullMqScheduler could not load the package bullmq.';
    throw new BeansException({ code: 'missing-package', message, fix: 'run npm install bullmq ioredis.' }, { cause });
  }
}
