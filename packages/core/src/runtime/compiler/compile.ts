// @lazy-part compiler
import { canGenerateCode } from '@beanery/support';
import { creationError } from '../creation-errors';
import { beginFrame } from '../frame';
import { describeStep } from '../interpreter';
import { releaseInScope, slotIn } from '../scopes/places';
import type { BeanState, Compiled, Frame, Scope } from '../state';
import { Task } from '../task';
import { bind } from './bind';
import { print } from './print';
import { ASKER, SCOPE, type Exits, type Program, type Site } from './program';
import { trace } from './trace';

/**
 * Compiles a prototype or scoped bean that is in steady use. The code covers only the plain case. At anything else,
 * such as a promise or a changed definition, it hands its frames to the interpreter, so the two cannot differ.
 */
export function compile(root: BeanState): Compiled | undefined {
  const program = trace(root);
  return program && (canGenerateCode() ? print : bind)(program, exitsOf(root, program));
}

function exitsOf(root: BeanState, { sites, versions }: Program): Exits {
  return {
    handOver(index, registers) {
      if ([...versions].some(([version, expected]) => version.current !== expected)) {
        root.compiled = undefined;
        root.uses = 0;
      }
      const { site, awaited } = sites[index];
      const [scope, asker] = [registers[SCOPE] as Scope | undefined, registers[ASKER] as BeanState | undefined];
      const task = new Task(root, { scope, asker }, false);
      const frames = stackOf(site).map((each) => frameAt(each, task, registers, scope, asker));
      return task.takeOver(frames, awaited === undefined ? undefined : (registers[awaited] as PromiseLike<unknown>));
    },

    fail(index, scope, error) {
      const { site } = sites[index];
      const stack = stackOf(site);
      for (const { bean } of stack)
        if (bean.node.scope !== 'prototype') releaseInScope(scope as Scope, bean.placeInScope);
      return creationError(stack, describeStep(site?.steps[site.position]), error);
    },
  };
}

/** Makes the frame that the interpreter would have had at `site`. */
function frameAt(
  site: Site,
  task: Task,
  registers: readonly unknown[],
  scope: Scope | undefined,
  asker: BeanState | undefined,
): Frame {
  const { caller, bean, point, recipe, instance, current } = site;
  const slot = bean.node.scope === 'prototype' ? undefined : scope && slotIn(scope, bean);
  const frame = beginFrame(task, bean, recipe, slot, { scope, asker: caller?.bean ?? asker, point });
  frame.steps = site.steps;
  frame.position = site.position;
  frame.values.push(...site.values.map((register) => registers[register]));
  frame.args = site.args.map((register) => registers[register]);
  if (instance === undefined || current === undefined) return frame;
  return Object.assign(frame, { hasInstance: true, instance: registers[instance], current: registers[current] });
}

/** Gives the frames at `site`, outermost first. */
function stackOf(site: Site | undefined): Site[] {
  return site === undefined ? [] : [...stackOf(site.caller), site];
}
