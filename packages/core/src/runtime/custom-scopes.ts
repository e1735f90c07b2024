import { runAsync } from '@beanery/support';
import type { BeanScope } from '../api/scopes';
import type { Bean } from './bean';
import { destroyOrThrow, type Tracked } from './disposal';
import { plainRecipe, type DestroyHook, type Occasion, type Recipe, type Step } from './recipe';
import { Task } from './task';

interface Box {
  readonly bean: unknown;
}

/** The recipe of a bean in a scope of the user's: ask the scope, and follow `recipe` if it has no instance. */
export function throughCustomScope(bean: Bean, scope: BeanScope, recipe: Recipe): Recipe {
  return plainRecipe(
    [
      {
        op: 'produce',
        arity: 0,
        label: `its creation in the ${bean.scope} scope`,
        isAsync: false,
        produce: (_, occasion) => ask(bean, scope, recipe, occasion),
      },
      { op: 'replace', label: 'its scope', isPartOfEarlyReference: false, replace: (box) => (box as Box).bean },
    ],
    recipe.revision,
  );
}

/**
 * A scope does not tell which of its instances is current, so callers that overlap each make a bean. The scope keeps the
 * first that is ready and hears of no other, since it holds one destruction callback for a name.
 */
function ask(bean: Bean, scope: BeanScope, recipe: Recipe, occasion: Occasion): Box | Promise<Box> {
  const { container } = bean;
  const unowned: Tracked[] = [];
  const steps = divertTracking(recipe.steps, undefined, (instance, hooks) => unowned.push({ bean, instance, hooks }));
  const request = { scope: occasion.scope, recipe: plainRecipe(steps, recipe.revision), failsAtOnce: true };
  const task = new Task(bean, request, true);
  let pending: Promise<void> | undefined;

  function handOver(): unknown {
    for (const { instance, hooks } of unowned.splice(0)) container.track(bean, instance, hooks, undefined);
    return task.result;
  }
  function create(): unknown {
    pending = task.run();
    // `BeanScope.get` cannot wait, so it is left, and asked again when the bean is ready.
    if (pending !== undefined) throw new Error('The bean is not ready yet.');
    return handOver();
  }
  function destroyUnowned(): Promise<void> {
    return runAsync(destroyOrThrow(unowned)).catch((error: unknown) =>
      container.reporter.logger.error(
        `Destroying an instance of '${bean.beanName}' that its scope did not take failed.`,
        error,
      ),
    );
  }

  try {
    return { bean: scope.get(bean.name, create) };
  } catch (error) {
    if (pending !== undefined)
      return pending.then(() => ({ bean: scope.get(bean.name, handOver) })).finally(destroyUnowned);
    if (unowned.length > 0) void container.keepOpenFor(destroyUnowned());
    throw error;
  }
}

/** `steps`, with the instance handed to `take` in place of its owner. */
function divertTracking(
  steps: readonly Step[],
  instance: unknown,
  take: (instance: unknown, hooks: readonly DestroyHook[]) => void,
): Step[] {
  return steps.map((step) => {
    if (step.op === 'branch') return { ...step, next: (made) => divertTracking(step.next(made), made, take) };
    if (step.op !== 'track') return step;
    const replace = (): undefined => void take(instance, step.hooks);
    return { op: 'replace', label: 'its scope', isPartOfEarlyReference: false, replace };
  });
}
