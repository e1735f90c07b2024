import type { BeanScope } from '../api/scopes';
import type { Bean } from './bean';
import { plainRecipe, type Occasion, type Recipe } from './recipe';
import { Task } from './task';

interface Box {
  readonly bean: unknown;
}

/** The recipe of a bean in a scope of the user's: ask the scope, and follow `recipe` if it has no instance. */
export function throughCustomScope(bean: Bean, scope: BeanScope, recipe: Recipe): Recipe {
  function ask(occasion: Occasion): Box | Promise<Box> {
    const task = new Task(bean, { scope: occasion.scope, recipe }, true);
    let pending: Promise<void> | undefined;
    try {
      const create = (): unknown => {
        pending = task.run();
        // `BeanScope.get` cannot wait, so it is left, and asked again when the bean is ready.
        if (pending !== undefined) throw new Error('The bean is not ready yet.');
        return task.result;
      };
      return { bean: scope.get(bean.name, create) };
    } catch (error) {
      if (pending === undefined) throw error;
      return pending.then(() => ({ bean: scope.get(bean.name, () => task.result) }));
    }
  }
  return plainRecipe(
    [
      {
        op: 'produce',
        arity: 0,
        label: `its creation in the ${bean.scope} scope`,
        isAsync: false,
        produce: (_, occasion) => ask(occasion),
      },
      { op: 'replace', label: 'its scope', isPartOfEarlyReference: false, replace: (box) => (box as Box).bean },
    ],
    recipe.revision,
  );
}
