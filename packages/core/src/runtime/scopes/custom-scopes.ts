// @lazy-part handles
import type { BeanScope } from '../../api/scopes';
import { NONE } from '../../plan/bean-node';
import { plainRecipe, type DestroyHook, type Recipe, type Step } from '../../recipe/recipe';
import { destroyInBackground, destroyOrThrow } from '../disposal';
import type { BeanState, Scope, Tracked } from '../state';
import { Task } from '../task';

interface Box {
  readonly bean: unknown;
}

/** Makes the recipe of a bean in a scope of the user's: ask that scope, and follow `recipe` if it has no instance. */
export function throughCustomScope(
  bean: BeanState,
  customScope: BeanScope,
  recipe: Recipe,
  scope: Scope | undefined,
): Recipe {
  const label = `its creation in the ${bean.node.scope} scope`;
  return plainRecipe([
    { op: 'produce', arity: 0, label, isAsync: false, produce: () => ask(bean, customScope, recipe, scope) },
    { op: 'replace', label: 'its scope', isPartOfEarlyReference: false, replace: (box) => (box as Box).bean },
  ]);
}

/**
 * A scope does not tell which of its instances is current, so callers that overlap each make a bean. The scope keeps the
 * first that is ready and hears of no other, since it holds one destruction callback for a name.
 */
function ask(bean: BeanState, customScope: BeanScope, recipe: Recipe, scope: Scope | undefined): Box | Promise<Box> {
  const { host, node } = bean;
  const unowned: Tracked[] = [];
  const steps = divertTracking(recipe.steps, (instance, hooks) => unowned.push({ bean, instance, hooks }));
  const task = new Task(bean, { scope, recipe: plainRecipe(steps), failsAtOnce: true }, true);
  let pending: Promise<void> | undefined;

  function handOver(): unknown {
    for (const tracked of unowned.splice(0)) host.instances.track(tracked, undefined);
    return task.result;
  }
  function create(): unknown {
    pending = task.run();
    // `BeanScope.get` cannot wait, so it is left, and asked again when the bean is ready.
    if (pending !== undefined) throw new Error('The bean is not ready yet.');
    return handOver();
  }
  async function destroyUnowned(): Promise<void> {
    try {
      await destroyInBackground(host.gate, [host.gate], destroyOrThrow(unowned));
    } catch (error) {
      host.reporter.logger.error(
        `Destroying an instance of '${node.beanName}' that its scope did not take failed.`,
        error,
      );
    }
  }

  try {
    return { bean: customScope.get(node.name, create) };
  } catch (error) {
    if (pending !== undefined)
      return pending.then(() => ({ bean: customScope.get(node.name, handOver) })).finally(destroyUnowned);
    if (unowned.length > 0) void destroyUnowned();
    throw error;
  }
}

/** Gives `steps`, changed so that the instance is handed to `take` in place of its owner. */
function divertTracking(
  steps: readonly Step[],
  take: (instance: unknown, hooks: readonly DestroyHook[]) => void,
): Step[] {
  return steps.map((step): Step => {
    if (step.op === 'branch') {
      return {
        op: 'branch',
        settled: undefined,
        stepsFor: (made, args) => divertTracking(step.stepsFor(made, args), take),
      };
    }
    if (step.op !== 'track') return step;
    const hooksFor = (instance: unknown): readonly DestroyHook[] => {
      const hooks = step.hooksFor(instance);
      if (hooks.length > 0) take(instance, hooks);
      return NONE;
    };
    return { op: 'track', hooksFor };
  });
}
