import { types } from 'node:util';
import { isThenable } from '@beanery/support';
import type { Point } from '../classes/injection-sites';
import type { BeanNode } from '../plan/bean-node';
import type { Step } from '../recipe/recipe';
import { currentStepOf } from './frame';
import { callKeepingOrigin } from './origin';
import type { BeanState, Frame, Scope } from './state';

/** Why a frame cannot go on: it needs another bean, or a promise must settle. */
export type Pause =
  | { readonly op: 'load'; readonly node: BeanNode; readonly point?: Point }
  | { readonly op: 'await'; readonly promise: PromiseLike<unknown> };

/** Runs a frame's steps until it pauses, or has none left. A paused frame stays at the step that paused it. */
export function interpret(frame: Frame): Pause | undefined {
  const { values, bean } = frame;
  const { host } = bean;
  for (let step = currentStepOf(frame); step !== undefined; step = currentStepOf(frame)) {
    switch (step.op) {
      case 'load': {
        const dependency = host.states.of(step.node);
        if (!dependency.ready) return step;
        values.push(dependency.value);
        break;
      }
      case 'constant':
        values.push(step.value);
        break;
      case 'derive':
        values.push(step.derive(pop(values, step.arity)));
        break;
      case 'handle':
        values.push(host.handles.handleFor(step.source, bean, frame));
        break;
      case 'construct':
        setInstance(frame, new step.type(...pop(values, step.arity)));
        break;
      case 'produce': {
        const { produce } = step;
        const args = (frame.args = pop(values, step.arity));
        const product = step.isAsync ? callKeepingOrigin(frame, () => produce(args)) : produce(args);
        if (types.isPromise(product)) return { op: 'await', promise: product };
        setInstance(frame, product);
        break;
      }
      case 'branch': {
        const owner = frame.task.claimProduct(frame);
        if (owner !== undefined) return { op: 'load', node: owner.node };
        frame.steps = step.stepsFor(frame.instance, frame.args);
        frame.position = -1;
        break;
      }
      case 'assign':
        (frame.instance as Record<string | symbol, unknown>)[step.key] = values.pop();
        break;
      case 'call': {
        const call = step.method.bind(frame.current as never, ...pop(values, step.arity));
        const result = step.isAsync ? callKeepingOrigin(frame, call) : call();
        if (step.awaits && isAwaited(result, frame.current)) return { op: 'await', promise: result };
        break;
      }
      case 'replace': {
        if (step.isPartOfEarlyReference && frame.early !== undefined) break;
        const replacement = step.replace(frame.current);
        if (isPendingReplacement(replacement, frame.current)) return { op: 'await', promise: replacement };
        replaceCurrent(frame, replacement, step.label);
        break;
      }
      case 'track':
        frame.isTracked = trackInstance(step, bean, frame.instance, frame.scope);
        break;
    }
    frame.position++;
  }
  return undefined;
}

/** Returns whether the instance has anything to destroy. */
export function trackInstance(
  step: Extract<Step, { op: 'track' }>,
  bean: BeanState,
  instance: unknown,
  scope: Scope | undefined,
): boolean {
  const hooks = step.hooksFor(instance);
  if (hooks.length > 0) bean.host.instances.track({ bean, instance, hooks }, scope);
  return hooks.length > 0;
}

/** A fluent method that returns its own thenable bean is not asking to be awaited. */
export function isAwaited(result: unknown, bean: unknown): result is PromiseLike<unknown> {
  return result !== undefined && result !== bean && isThenable(result);
}

export function isPendingReplacement(replacement: unknown, bean: unknown): replacement is Promise<unknown> {
  return replacement !== bean && types.isPromise(replacement);
}

/** Completes the step that paused the frame, with the bean it needed or with what its promise gave. */
export function resume(frame: Frame, value: unknown): void {
  const step = currentStepOf(frame);
  if (step?.op === 'load') frame.values.push(value);
  else if (step?.op === 'produce') setInstance(frame, value);
  else if (step?.op === 'replace') replaceCurrent(frame, value, step.label);
  frame.position++;
}

/** Names the user code that a step runs, for an error message. */
export function describeStep(step: Step | undefined): string {
  if (step !== undefined && 'label' in step) return step.label;
  if (step?.op === 'construct') return 'its constructor';
  return step?.op === 'assign' ? `setting its field "${String(step.key)}"` : 'its injection';
}

function pop(values: unknown[], count: number): unknown[] {
  return values.splice(values.length - count);
}

function setInstance(frame: Frame, instance: unknown): void {
  frame.instance = frame.current = instance;
  frame.hasInstance = true;
}

function replaceCurrent(frame: Frame, replacement: unknown, label: string): void {
  if (replacement === undefined || replacement === null || replacement === frame.current) return;
  frame.current = replacement;
  frame.replacedBy = label;
}
