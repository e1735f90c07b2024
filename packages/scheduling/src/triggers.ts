import { BeansException, Duration, type AnnotationSupport } from 'beanery';
import type { Cron } from 'croner';

/** A time in milliseconds, a text such as `'5s'`, or a placeholder such as `'${poll.every:5s}'`. */
type DurationSetting = number | string;

interface CommonOptions {
  /** The least time between the start and the first run. */
  readonly initialDelay?: DurationSetting;
  /** Runs it in one process of many, through the bean that `bullMqScheduler` makes. */
  readonly shared?: boolean;
}

interface CronOptions {
  /** Five fields, or six with the seconds first; a macro such as `@daily`; or `'-'`, which disables it. */
  readonly cron: string;
  /** A time zone such as `Europe/Paris`. Default: that of the process. */
  readonly zone?: string;
  readonly fixedDelay?: undefined;
  readonly fixedRate?: undefined;
}

interface FixedDelayOptions {
  /** The time from the end of one run to the start of the next. */
  readonly fixedDelay: DurationSetting;
  readonly cron?: undefined;
  readonly zone?: undefined;
  readonly fixedRate?: undefined;
}

interface FixedRateOptions {
  /** The time from the start of one run to the start of the next. */
  readonly fixedRate: DurationSetting;
  readonly cron?: undefined;
  readonly zone?: undefined;
  readonly fixedDelay?: undefined;
}

/** When a `@Scheduled` method runs. Each text may hold placeholders. */
export type ScheduleOptions = CommonOptions & (CronOptions | FixedDelayOptions | FixedRateOptions);

/** Says when runs are due, in milliseconds since 1970. `undefined` means never again. */
export interface Trigger {
  readonly initialDelay: number;
  /** Set when the time of a run depends on the end of the one before. */
  readonly fixedDelay?: number;
  first(now: number): number | undefined;
  /** The run that was due at `last` has just ended. Times that it has overrun are left out. */
  next(last: number, now: number): number | undefined;
}

type Resolver = Pick<AnnotationSupport, 'resolve'>;

const DISABLED = '-';

/** Gives `undefined` for a disabled schedule, and throws a `BeansException` for a bad one. */
export function triggerOf(options: ScheduleOptions, values: Resolver): Trigger | undefined {
  const duration = (name: string, setting: DurationSetting, least: number): number => {
    const milliseconds = values.resolve(setting, Duration);
    if (Number.isFinite(milliseconds) && milliseconds >= least) return milliseconds;
    throw badSchedule(`The ${name} is ${milliseconds} ms.`, `make it at least ${least} ms.`);
  };
  const initialDelay = duration('initialDelay', options.initialDelay ?? 0, 0);
  if (options.fixedDelay !== undefined) {
    const fixedDelay = duration('fixedDelay', options.fixedDelay, 1);
    return { initialDelay, fixedDelay, first: (now) => now, next: (_, now) => now + fixedDelay };
  }
  if (options.fixedRate !== undefined) {
    const rate = duration('fixedRate', options.fixedRate, 1);
    // Processes start at different times, so shared ticks are counted from 1970.
    const first = (now: number): number => (options.shared ? Math.ceil(now / rate) * rate : now);
    return { initialDelay, first, next: (last, now) => last + rate * Math.max(1, Math.ceil((now - last) / rate)) };
  }
  const expression = values.resolve(options.cron, String).trim();
  if (expression === DISABLED) return undefined;
  const cron = parseCron(expression, values.resolve(options.zone ?? '', String) || undefined);
  const after = (time: number): number | undefined => cron.nextRun(new Date(time))?.getTime();
  return { initialDelay, first: after, next: (last, now) => after(Math.max(last, now)) };
}

function parseCron(expression: string, timezone: string | undefined): Cron {
  if (timezone !== undefined) assertTimeZone(timezone);
  const { Cron } = require('croner') as typeof import('croner');
  const fix = "write five fields, or six with the seconds first, as in '0 30 9 * * MON-FRI'.";
  let cron: Cron;
  try {
    cron = new Cron(expression, { timezone, domAndDow: true, mode: '5-or-6-parts' });
  } catch (error) {
    const reason = (error as Error).message.replace(/^\w+: |\.$/g, '');
    throw badSchedule(`"${expression}" is not a cron expression: ${reason}.`, fix);
  }
  // Croner takes a text with a colon for the date of a single run.
  if (cron.getPattern() === undefined) throw badSchedule(`"${expression}" is not a cron expression.`, fix);
  if (cron.nextRun() === null) throw badSchedule(`No date matches "${expression}".`, 'correct the day or the month.');
  return cron;
}

function assertTimeZone(timeZone: string): void {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
  } catch {
    throw badSchedule(`There is no time zone "${timeZone}".`, "use a name such as 'Europe/Paris' or 'UTC'.");
  }
}

export function badSchedule(message: string, fix: string): BeansException {
  return new BeansException({ code: 'bad-schedule', message, fix });
}
