import {
  AnnotationConfigApplicationContext,
  Aspect,
  Before,
  BeansException,
  EnableAspectJAutoProxy,
  type AopMode,
  type Class,
  type JoinPoint,
  type PointcutSource,
  type Problem,
} from 'beanery';

export const MODES: AopMode[] = ['weave', 'proxy'];

/** More calls than it takes for a chain to be generated. */
export const MANY_CALLS = 1200;

export type Started = AnnotationConfigApplicationContext & { warnings: string[]; errors: unknown[] };

/** A context that has not been refreshed, and keeps what it logs. */
export function contextOf(sources: Class[], options: object = {}): Started {
  const [warnings, errors]: [string[], unknown[]] = [[], []];
  const logger = {
    warn: (text: string) => void warnings.push(text),
    error: (_: string, error?: unknown) => void errors.push(error),
  };
  const context = new AnnotationConfigApplicationContext({ logger, ...options });
  context.register(...sources);
  return Object.assign(context, { warnings, errors });
}

export function start(...sources: Class[]): Started {
  const context = contextOf(sources);
  context.refresh();
  return context;
}

export function inMode(mode: AopMode): Class {
  @EnableAspectJAutoProxy({ mode })
  class Mode {}
  return Mode;
}

/** An aspect that notes the name of each matching method that is called. */
export function recordCalls(pointcut: PointcutSource, calls: string[]): Class {
  @Aspect()
  class Recorder {
    @Before(pointcut) record({ method }: JoinPoint): void {
      calls.push(method.name);
    }
  }
  return Recorder;
}

export function problemsFrom(action: () => unknown): Problem[] {
  try {
    action();
  } catch (error) {
    if (error instanceof BeansException) return error.problems;
    throw error;
  }
  throw new Error('Expected a BeansException.');
}
