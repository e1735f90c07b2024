import { inspect } from 'node:util';
import { DefaultConversionService, Duration, shareAcrossCopies, type Class } from 'beanery';

/** What a call does about its caller's transaction. The names and their meanings are Spring's. */
export type Propagation = 'REQUIRED' | 'REQUIRES_NEW' | 'NESTED' | 'SUPPORTS' | 'NOT_SUPPORTED' | 'MANDATORY' | 'NEVER';

/** An isolation level of SQL. */
export type Isolation = 'READ_UNCOMMITTED' | 'READ_COMMITTED' | 'REPEATABLE_READ' | 'SERIALIZABLE';

/** The options of `manager.run`. `readOnly` and `timeout` apply only to a call that begins a transaction. */
export interface TransactionOptions {
  /** `'REQUIRED'` by default. */
  readonly propagation?: Propagation;
  /** The database's own by default. A call cannot join a transaction of a weaker level than it asks for. */
  readonly isolation?: Isolation | 'DEFAULT';
  readonly readOnly?: boolean;
  /** Milliseconds, or text such as `'5s'`, counted from when the transaction has begun. */
  readonly timeout?: number | string;
  /** Errors of these classes reach the caller without causing a rollback. */
  readonly noRollbackFor?: Class | readonly Class[];
}

export const OPTIONS = ['propagation', 'isolation', 'readOnly', 'timeout', 'noRollbackFor'];
const PROPAGATIONS = ['REQUIRED', 'REQUIRES_NEW', 'NESTED', 'SUPPORTS', 'NOT_SUPPORTED', 'MANDATORY', 'NEVER'];
/** Weakest first. */
const ISOLATIONS = ['READ_UNCOMMITTED', 'READ_COMMITTED', 'REPEATABLE_READ', 'SERIALIZABLE'];
/** The longest delay of both Node's timers and PostgreSQL's `statement_timeout`. */
export const LONGEST_DELAY = 2 ** 31 - 1;

/** Options that have been checked, with their defaults filled in. */
export class TransactionDefinition {
  readonly propagation: Propagation;
  readonly isolation: Isolation | undefined;
  readonly readOnly: boolean;
  readonly timeout: number | undefined;
  readonly noRollbackFor: readonly Class[];

  /** `label` names the call in messages. Throws a `TypeError` for a wrong option. */
  constructor(
    readonly label: string,
    options: TransactionOptions,
  ) {
    assertOptions(label, options, OPTIONS);
    const { propagation = 'REQUIRED', isolation = 'DEFAULT', readOnly = false, timeout, noRollbackFor = [] } = options;
    this.propagation = oneOf(label, 'propagation', propagation, PROPAGATIONS);
    this.isolation = isolation === 'DEFAULT' ? undefined : oneOf(label, 'isolation', isolation, ISOLATIONS);
    this.readOnly = oneOf(label, 'readOnly', readOnly, [true, false]);
    this.timeout = timeout === undefined ? undefined : toMilliseconds(label, 'timeout', timeout);
    this.noRollbackFor = [noRollbackFor].flat();
    if (this.noRollbackFor.some((type) => typeof type !== 'function' || type.prototype === undefined)) {
      throw wrongOption(label, 'noRollbackFor', noRollbackFor, 'classes of errors');
    }
  }

  rollsBackOn(error: unknown): boolean {
    return !this.noRollbackFor.some((type) => error instanceof type);
  }

  /** A transaction of the database's default level counts as READ COMMITTED, which is PostgreSQL's default. */
  needsStrongerIsolationThan({ isolation = 'READ_COMMITTED' }: TransactionDefinition): boolean {
    return this.isolation !== undefined && ISOLATIONS.indexOf(this.isolation) > ISOLATIONS.indexOf(isolation);
  }
}

shareAcrossCopies('beanery/tx', { TransactionDefinition });

export function assertOptions(label: string, options: unknown, names: readonly string[]): void {
  if (typeof options !== 'object' || options === null) throw wrongOption(label, 'the options', options, 'an object');
  for (const name of Object.keys(options)) oneOf(label, "an option's name", name, names);
}

export function oneOf<Value>(label: string, option: string, value: Value, allowed: readonly unknown[]): Value {
  if (allowed.includes(value)) return value;
  throw wrongOption(label, option, value, `one of ${allowed.map((each) => inspect(each)).join(', ')}`);
}

let conversions: DefaultConversionService | undefined;

export function toMilliseconds(label: string, option: string, duration: number | string): number {
  const milliseconds = typeof duration === 'string' ? parseDuration(duration) : duration;
  if (typeof milliseconds === 'number' && milliseconds > 0 && milliseconds <= LONGEST_DELAY) return milliseconds;
  throw wrongOption(label, option, duration, "a duration such as 500 or '5s', above 0 and under 24 days");
}

function parseDuration(text: string): number | null {
  try {
    return (conversions ??= new DefaultConversionService()).convert(text, Duration);
  } catch {
    // The caller's error names the option, which this one does not.
    return null;
  }
}

export function wrongOption(label: string, option: string, value: unknown, expected: string): TypeError {
  return new TypeError(`${label}: ${option} must be ${expected}, not ${inspect(value, { depth: 0 })}.`);
}
