// @lazy-part problems
import { messageOf } from '@beanery/support';
import type { ProblemRow } from '../api/problem';
import type { Point } from '../classes/injection-sites';
import { BeanCreationException, BeansException, exceptionFor } from '../diagnostics/exceptions';
import type { BeanNode } from '../plan/bean-node';
import { problemAt, stepOf } from '../plan/explain';
import type { NodeProblem } from '../plan/links';
import type { BeanState } from './state';

/** A bean on the way from the one that was asked for to the one that failed. */
export interface PathEntry {
  readonly bean: BeanState;
  readonly point: Point | undefined;
}

function stepsOf(path: readonly PathEntry[]): ProblemRow[] {
  return path.map(({ bean, point }) => stepOf(bean.node, point));
}

/** Makes the exception for a problem of the last bean of `path`. */
export function errorAt(path: readonly PathEntry[], problem: NodeProblem): BeansException {
  return exceptionFor(problemAt(path[path.length - 1].bean.node, problem, stepsOf(path)));
}

/** Gives what the caller sees when `doing` threw while the last bean of `path` was being made. */
export function creationError(path: readonly PathEntry[], doing: string, error: unknown): unknown {
  if (path.length === 0) return error;
  const { node } = path[path.length - 1].bean;
  if (error instanceof BeansException) {
    // One that has a path comes from a bean that user code asked for, and already says it all.
    if (error.problems.every(({ steps }) => steps?.length)) return error;
    const problems = error.problems.map((problem) => problemAt(node, { ...problem, steps: undefined }, stepsOf(path)));
    return exceptionFor(problems, { cause: error.cause ?? error });
  }
  const problem: NodeProblem = {
    code: 'creation-failed',
    message: `'${node.beanName}' could not be created: ${doing} threw "${messageOf(error)}".`,
    cause: error,
    fix: 'see the cause of this error.',
  };
  return new BeanCreationException(problemAt(node, problem, stepsOf(path)), { cause: error });
}

export function needsWaiting(node: BeanNode, reason: string, fix: string): NodeProblem {
  return { code: 'needs-waiting', message: `'${node.beanName}' needs waiting: ${reason}.`, fix };
}

export function runtimeCycle(node: BeanNode): NodeProblem {
  return {
    code: 'cycle',
    message: `'${node.beanName}' was asked for while it is being created, by code that its own creation runs or waits for.`,
    fix: 'declare the dependency, as a parameter or with @Autowired, so that it is checked and ordered; or ask later.',
  };
}

export function replacedInCycle(
  node: BeanNode,
  replacedBy: string | undefined,
  holders: Iterable<BeanState>,
): NodeProblem {
  const names = [...holders].map((holder) => `'${holder.node.beanName}'`).join(', ') || 'the code that asked for it';
  return {
    code: 'replaced-in-cycle',
    message: `${replacedBy} replaced '${node.beanName}' after ${names} had received it, in a cycle.`,
    fix: 'return the replacement from getEarlyBeanReference too, or break the cycle with lazy(Key).',
  };
}

export function closedContainer(node: BeanNode): NodeProblem {
  return {
    code: 'wrong-state',
    message: `'${node.beanName}' cannot be created, because its context is closed or closing.`,
    fix: 'finish using beans before close(), and let a bean inject what its destroy callback needs.',
  };
}

export function destroyedDependency(node: BeanNode, destroyed: BeanNode): NodeProblem {
  return {
    code: 'wrong-state',
    message: `'${node.beanName}' cannot be created, because its context is closing and has destroyed '${destroyed.beanName}'.`,
    fix: 'stop the work that uses this scope in the stop() of a SmartLifecycle bean, which runs before any bean is destroyed.',
  };
}
