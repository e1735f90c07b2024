import { isThenable, waitFor, type Procedure } from '@beanery/support';
import { exceptionFor } from '../diagnostics/exceptions';
import { REFRESH_FIX } from '../diagnostics/run-sync';
import { compile } from './compiler/compile';
import { COMPILE_AFTER_USES } from './compiler/threshold';
import { unmadeBelow } from './dependencies';
import type { BeanRequest, BeanState } from './state';
import { isPlain, Task } from './task';

export function startRequest(): BeanRequest {
  return { waitFix: REFRESH_FIX, start: { isFailing: false } };
}

/** Returns the bean, creating it if that needs no waiting. */
export function obtain(bean: BeanState, request: BeanRequest): unknown {
  if (bean.ready) return bean.value;
  // Compiled code knows of no arguments, and gives the usual advice at a promise.
  const mayCompile = isPlain(request) && request.waitFix === undefined;
  if (mayCompile && bean.compiled !== undefined) return bean.compiled(request.scope, request.asker);
  const task = new Task(bean, request, false);
  void task.run();
  if (mayCompile && !bean.ready && ++bean.uses >= COMPILE_AFTER_USES) {
    bean.compiled = compile(bean);
    // What cannot be compiled now may be later, but is not tried again soon.
    bean.uses = -100 * COMPILE_AFTER_USES;
  }
  return task.result;
}

export async function obtainAsync(bean: BeanState, request: BeanRequest): Promise<unknown> {
  const task = new Task(bean, request, true);
  const pending = task.run();
  if (pending !== undefined) await pending;
  if (!isThenable(task.result)) return task.result;
  const { beanName, location } = bean.node;
  throw exceptionFor({
    code: 'thenable-bean',
    message: `'${beanName}' has a then() method, so a promise cannot deliver it.`,
    bean: beanName,
    location,
    fix: 'use getBean, or inject it.',
  });
}

/** Returns the bean, as a step of a procedure that is a start unless `request` says otherwise. */
export function* createBean(bean: BeanState, canWait: boolean, request = startRequest()): Procedure<unknown> {
  if (bean.ready) return bean.value;
  const task = new Task(bean, request, canWait);
  const pending = task.run();
  if (pending !== undefined) yield* waitFor(pending, `'${bean.node.beanName}'`);
  return task.result;
}

/** Whether making `bean` runs into a method that is declared async. */
export function runsIntoAsync(bean: BeanState): boolean {
  bean.host.recipes.prepare(bean);
  return [...unmadeBelow([bean])].some(
    ({ ready, host, node }) => !ready && host.plan.linksOf(node)?.waitsAt !== undefined,
  );
}
