import type { ValueSource } from '../plan/links';
import type { Step } from './recipe';

/** Appends the steps that leave the value of `source` on the stack. */
export function appendValue(steps: Step[], source: ValueSource): void {
  switch (source.kind) {
    case 'constant':
      steps.push({ op: 'constant', value: source.value });
      break;
    case 'bean':
      steps.push({ op: 'load', node: source.node, point: source.point });
      break;
    case 'derived':
      for (const input of source.inputs) appendValue(steps, input);
      steps.push({ op: 'derive', arity: source.inputs.length, derive: source.derive });
      break;
    default:
      steps.push({ op: 'handle', source });
  }
}
