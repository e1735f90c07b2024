import { types } from 'node:util';
import { isThenable } from '@beanery/support';
import type { Frame } from './frame';
import { callKeepingOrigin } from './origin';
import type { Step } from './recipe';

/** Why a frame cannot go on: it needs another bean, or a promise must settle. */
export type Pause = Extract<Step, { op: 'load' }> | { readonly op: 'await'; readonly promise: PromiseLike<unknown> };

/** Runs a frame's steps until it pauses, or has none left. A paused frame stays at the step that paused it. */
export function interpret(frame: Frame): Pause | undefined {
  const { values } = frame;
  for (let step = frame.step; step !== undefined; step = frame.step) {
    switch (step.op) {
      case 'load':
        if (!step.bean.ready) return step;
        values.push(step.bean.value);
        break;
      case 'constant':
        values.push(step.value);
        break;
      case 'derive':
        values.push(step.derive(pop(values, step.arity), frame));
        break;
      case 'construct':
        setInstance(frame, new step.type(...pop(values, step.arity)));
        break;
      case 'produce': {
        const { produce } = step;
        const args = pop(values, step.arity);
        const product = step.isAsync ? callKeepingOrigin(frame, () => produce(args, frame)) : produce(args, frame);
        if (types.isPromise(product)) return { op: 'await', promise: product };
        setInstance(frame, product);
        break;
      }
      case 'branch':
        frame.steps = step.next(frame.instance);
        frame.position = -1;
        break;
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
        frame.isTracked = true;
        frame.bean.container.track(frame.bean, frame.instance, step.hooks, frame.scope);
        break;
    }
    frame.position++;
  }
  return undefined;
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
  const { step } = frame;
  if (step?.op === 'load') frame.values.push(value);
  else if (step?.op === 'produce') setInstance(frame, value);
  else if (step?.op === 'replace') replaceCurrent(frame, value, step.label);
  frame.position++;
}

/** The user code that a step runs, for an error message. */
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
