import { setTimeout as sleep } from 'node:timers/promises';
import {
  AnnotationSupport,
  ApplicationContextEvent,
  assertKnownOptions,
  badArgument,
  ContextClosedEvent,
  ContextRefreshedEvent,
  Duration,
  type ApplicationListener,
  type GenericApplicationContext,
} from 'beanery';
import { Indicators, type Components, type Health } from './indicators';

/** The options of {@link healthEndpoints}. Each is milliseconds, text such as `'5s'`, or a placeholder. */
export interface HealthOptions {
  /** An indicator that takes longer than this is down. The default is 2 seconds. */
  readonly timeout?: number | string;
  /** Once closing has begun, the application goes on serving this long before anything stops. The default is 0. */
  readonly shutdownDelay?: number | string;
}

/** The body of a reply. It holds names and statuses only. */
export interface Report {
  readonly status: Health['status'] | 'OUT_OF_SERVICE';
  readonly components?: Components;
}

const DEFAULT_TIMEOUT = 2000;
/** Node fires a longer timer at once. */
const MAX_TIMEOUT = 2 ** 31 - 1;
const OUT_OF_SERVICE: Report = { status: 'OUT_OF_SERVICE' };

/** Tells whether a context should be sent requests, and delays its closing so that a load balancer can notice. */
export class Readiness implements ApplicationListener<ApplicationContextEvent> {
  static readonly eventType = ApplicationContextEvent;
  #indicators: Indicators | undefined;
  #shutdownDelay = 0;

  constructor(
    private readonly context: GenericApplicationContext,
    private readonly options: HealthOptions,
  ) {
    assertKnownOptions('healthEndpoints', options, ['timeout', 'shutdownDelay']);
    if (context.isActive()) this.#configure();
    context.addApplicationListener(this);
  }

  async report(): Promise<Report> {
    if (!this.context.isReady() || this.#indicators === undefined) return OUT_OF_SERVICE;
    const components = await this.#indicators.check();
    // Closing may have begun while the indicators were being asked.
    if (!this.context.isReady()) return OUT_OF_SERVICE;
    return { status: Object.values(components).every(({ status }) => status === 'UP') ? 'UP' : 'DOWN', components };
  }

  /** The delay comes before every other listener, since those may end things that requests still need. */
  getOrder(): number {
    return Number.MIN_SAFE_INTEGER;
  }

  onApplicationEvent(event: ApplicationContextEvent): Promise<void> | undefined {
    if (event.source !== this.context) return undefined;
    if (event instanceof ContextRefreshedEvent) this.#configure();
    // Counting from the event keeps the delays of two servers from adding up.
    const remaining = event.timestamp + this.#shutdownDelay - Date.now();
    return event instanceof ContextClosedEvent && remaining > 0 ? sleep(remaining) : undefined;
  }

  /** A placeholder can be resolved only once the context has read its properties. */
  #configure(): void {
    const support = this.context.getBean(AnnotationSupport);
    const durationOf = (name: keyof HealthOptions, fallback: number, least: number): number => {
      const duration = support.resolve(this.options[name] ?? fallback, Duration);
      if (duration >= least && duration <= MAX_TIMEOUT) return duration;
      throw badArgument(`The ${name} of healthEndpoints is ${duration} ms.`, `give ${least} to ${MAX_TIMEOUT} ms.`);
    };
    this.#shutdownDelay = durationOf('shutdownDelay', 0, 0);
    this.#indicators = new Indicators(this.context, support.logger, durationOf('timeout', DEFAULT_TIMEOUT, 1));
  }
}
