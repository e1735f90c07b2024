import { messageOf } from '@beanery/support';
import type { ProblemRow } from '../api/problem';
import type { Point } from '../classes/injection-sites';
import { BeanCreationException, BeansException, exceptionFor } from '../diagnostics/exceptions';
import type { Fault } from '../plan/bean-node';
import { problemAt, stepOf } from '../plan/explain';
import type { Bean } from './bean';

/** A bean on the way from the one that was asked for to the one that failed. */
export interface PathEntry {
  readonly bean: Bean;
  readonly point: Point | undefined;
}

function stepsOf(path: readonly PathEntry[]): ProblemRow[] {
  return path.map(({ bean, point }) => stepOf(bean, point));
}

/** An exception for a fault of the last bean of `path`. */
export function errorAt(path: readonly PathEntry[], fault: Fault): BeansException {
  return exceptionFor(problemAt(path[path.length - 1].bean, fault, stepsOf(path)));
}

/** What the caller sees when `doing` threw while the last bean of `path` was being made. */
export function creationError(path: readonly PathEntry[], doing: string, error: unknown): unknown {
  if (path.length === 0) return error;
  const { bean } = path[path.length - 1];
  if (error instanceof BeansException) {
    // One that has a path comes from a bean that user code asked for, and already says it all.
    if (error.problems.every(({ steps }) => steps?.length)) return error;
    const problems = error.problems.map((problem) => problemAt(bean, { ...problem, steps: undefined }, stepsOf(path)));
    return exceptionFor(problems, { cause: error.cause ?? error });
  }
  const fault: Fault = {
    code: 'creation-failed',
    message: `'${bean.beanName}' could not be created: ${doing} threw "${messageOf(error)}".`,
    cause: error,
    fix: 'see the cause of this error.',
  };
  return new BeanCreationException(problemAt(bean, fault, stepsOf(path)), { cause: error });
}

export function needsWaiting(bean: Bean, reason: string, fix: string): Fault {
  return { code: 'needs-waiting', message: `'${bean.beanName}' needs waiting: ${reason}.`, fix };
}

export function runtimeCycle(bean: Bean): Fault {
  return {
    code: 'cycle',
    message: `'${bean.beanName}' was asked for while it is being created, by code that its own creation runs or waits for.`,
    fix: 'declare the dependency, as a parameter or with @Autowired, so that it is checked and ordered; or ask later.',
  };
}

export function replacedInCycle(bean: Bean, replacedBy: string | undefined, holders: Iterable<Bean>): Fault {
  const names = [...holders].map(({ beanName }) => `'${beanName}'`).join(', ') || 'the code that asked for it';
  return {
    code: 'replaced-in-cycle',
    message: `${replacedBy} replaced '${bean.beanName}' after ${names} had received it, in a cycle.`,
    fix: 'return the replacement from getEarlyBeanReference too, or break the cycle with lazy(Key).',
  };
}

export function closedContainer(bean: Bean): Fault {
  return {
    code: 'wrong-state',
    message: `'${bean.beanName}' cannot be created, because its context is closed or closing.`,
    fix: 'finish using beans before close(), and let a bean inject what its destroy callback needs.',
  };
}
