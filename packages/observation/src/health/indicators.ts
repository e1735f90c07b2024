import { token, type ApplicationContext, type BeanHandle, type Logger, type Token } from 'beanery';

/** What a {@link HealthIndicator} has found. */
export interface Health {
  readonly status: 'UP' | 'DOWN';
  /** These go to the log when the indicator goes down. They are never sent to a client. */
  readonly details?: unknown;
}

/** A bean that tells whether something the application needs is working. It needs `@Implements(HealthIndicator)`. */
export interface HealthIndicator {
  /** It is down if this throws, gives `false` or the status `DOWN`, or takes too long. In the last case `signal` aborts. */
  health(signal: AbortSignal): Health | boolean | void | PromiseLike<Health | boolean | void>;
}
/** The key of the {@link HealthIndicator} beans. Every copy of Beanery in the process has the same one. */
export const HealthIndicator: Token<HealthIndicator> = ((
  globalThis as Record<symbol, Token<HealthIndicator> | undefined>
)[Symbol.for('beanery.health-indicator.v1')] ??= token('HealthIndicator'));

/** The status of each indicator, under its bean's name. */
export type Components = Readonly<Record<string, Pick<Health, 'status'>>>;

interface Failure {
  readonly reason: string;
  readonly cause?: unknown;
}

/** Asks the indicators of a context, and logs each one as it goes down. */
export class Indicators {
  readonly #down = new Set<string>();
  #running: Promise<Components> | undefined;

  constructor(
    private readonly context: ApplicationContext,
    private readonly logger: Logger,
    private readonly timeout: number,
  ) {}

  /** Probes that overlap share one check, so that a flood of them does not reach the database. */
  check(): Promise<Components> {
    return (this.#running ??= this.#checkAll().finally(() => (this.#running = undefined)));
  }

  async #checkAll(): Promise<Components> {
    const beans = this.context.getBeanHandles(HealthIndicator);
    const entries = beans.map(async (bean) => [bean.beanName, { status: await this.#statusOf(bean) }] as const);
    return Object.fromEntries(await Promise.all(entries));
  }

  async #statusOf(bean: BeanHandle<HealthIndicator>): Promise<Health['status']> {
    const name = bean.beanName;
    const failure = await this.#askInTime(bean);
    if (failure === undefined) {
      this.#down.delete(name);
      return 'UP';
    }
    if (!this.#down.has(name)) this.logger.error(`The health indicator '${name}' ${failure.reason}.`, failure.cause);
    this.#down.add(name);
    return 'DOWN';
  }

  #askInTime(bean: BeanHandle<HealthIndicator>): Promise<Failure | undefined> {
    const controller = new AbortController();
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        resolve({ reason: `did not answer within ${this.timeout} ms` });
        controller.abort(new DOMException('The health check has timed out.', 'TimeoutError'));
      }, this.timeout);
      void this.#ask(bean, controller.signal)
        .then(resolve, (cause: unknown) => resolve({ reason: 'failed', cause }))
        .finally(() => clearTimeout(timer));
    });
  }

  async #ask(bean: BeanHandle<HealthIndicator>, signal: AbortSignal): Promise<Failure | undefined> {
    const indicator = await bean.getBeanAsync();
    const result = await indicator.health(signal);
    if (result === false) return { reason: 'is DOWN' };
    const { status = 'UP', details } = Object(result) as Partial<Health>;
    return status === 'UP' ? undefined : { reason: `is ${String(status)}`, cause: details };
  }
}
