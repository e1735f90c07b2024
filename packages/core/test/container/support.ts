import { AnnotationConfigApplicationContext, BeansException, type ContextOptions, type Source } from 'beanery';

export type LoggingContext = AnnotationConfigApplicationContext & { warnings: string[]; errors: unknown[] };

/** A context that has not been refreshed, sees no real variable, and keeps what it logs. */
export function contextOf(sources: Source[], options: ContextOptions = {}): LoggingContext {
  const [warnings, errors]: [string[], unknown[]] = [[], []];
  const logger = {
    warn: (text: string) => void warnings.push(text),
    error: (_: string, error?: unknown) => void errors.push(error),
  };
  const context = new AnnotationConfigApplicationContext({ logger, env: {}, ...options });
  context.register(...sources);
  return Object.assign(context, { warnings, errors });
}

export function start(sources: Source[], options?: ContextOptions): LoggingContext {
  const context = contextOf(sources, options);
  context.refresh();
  return context;
}

export async function startAsync(sources: Source[], options?: ContextOptions): Promise<LoggingContext> {
  const context = contextOf(sources, options);
  await context.refreshAsync();
  return context;
}

export function failureOf(action: () => unknown): BeansException {
  try {
    action();
  } catch (error) {
    if (error instanceof BeansException) return error;
    throw error;
  }
  throw new Error('Expected a BeansException.');
}

export function codesOf(action: () => unknown): string[] {
  return failureOf(action).problems.map(({ code }) => code);
}

export function rejectionOf(promise: Promise<unknown>): Promise<BeansException> {
  return promise.then(
    () => Promise.reject(new Error('Expected a rejection.')),
    (error) => error,
  );
}

/** A first use is always interpreted, so what is said of prototypes and scoped beans is tried several times. */
export function thrice<T>(action: () => T): T[] {
  return [action(), action(), action()];
}

export function tick(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** A promise that the test settles. */
export function gate(): Promise<void> & { open(): void } {
  let open!: () => void;
  return Object.assign(new Promise<void>((resolve) => (open = resolve)), { open });
}
