import { canGenerateCode } from '@beanery/support';
import type { Bean } from '../bean';
import { creationError } from '../creation-errors';
import { Frame } from '../frame';
import { describeStep } from '../interpreter';
import { releaseInScope, type OpenScope } from '../scopes';
import { Task } from '../task';
import { bind } from './bind';
import { print } from './print';
import { ASKER, SCOPE, type Compiled, type Exits, type Program, type Site } from './program';
import { trace } from './trace';

/** Compiling costs about as much as this many interpreted creations. Tests move it, to run one suite on each engine. */
export const compilation = { afterUses: 50 };

/**
 * Compiles a prototype or scoped bean that is in steady use. The code covers only the plain case. At anything else,
 * such as a promise or a changed definition, it hands its frames to the interpreter, so the two cannot differ.
 */
export function compile(root: Bean): Compiled | undefined {
  const program = trace(root);
  return program && (canGenerateCode() ? print : bind)(program, exitsOf(root, program));
}

function exitsOf(root: Bean, { sites, revisions }: Program): Exits {
  return {
    handOver(index, registers) {
      if ([...revisions].some(([container, revision]) => container.revision !== revision)) root.forgetCode();
      const { site, awaited } = sites[index];
      const [scope, asker] = [registers[SCOPE] as OpenScope | undefined, registers[ASKER] as Bean | undefined];
      const task = new Task(root, { scope, asker }, false);
      const frames = stackOf(site).map(
        ({ caller, bean, point, recipe, steps, position, values, instance, current }) => {
          const slot = bean.scope === 'prototype' ? undefined : scope?.slotOf(bean);
          const frame = new Frame(task, bean, recipe, slot, scope, caller?.bean ?? asker, point);
          frame.values.push(...values.map((register) => registers[register]));
          if (instance === undefined || current === undefined) return Object.assign(frame, { steps, position });
          return Object.assign(frame, {
            steps,
            position,
            hasInstance: true,
            instance: registers[instance],
            current: registers[current],
          });
        },
      );
      return task.takeOver(frames, awaited === undefined ? undefined : (registers[awaited] as PromiseLike<unknown>));
    },

    fail(index, scope, error) {
      const { site } = sites[index];
      const stack = stackOf(site);
      for (const { bean } of stack)
        if (bean.scope !== 'prototype') releaseInScope(scope as OpenScope, bean.placeInScope);
      return creationError(stack, describeStep(site?.steps[site.position]), error);
    },
  };
}

/** Outermost first. */
function stackOf(site: Site | undefined): Site[] {
  return site === undefined ? [] : [...stackOf(site.caller), site];
}
