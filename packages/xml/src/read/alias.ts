import { nearestNames } from '@beanery/support';
import type { Element } from '../document/element';
import type { DefinitionTarget } from './target';

export function readAlias(element: Element, target: DefinitionTarget): void {
  const [name, alias] = [element.required('name'), element.required('alias')];
  if (!`${name} ${alias}`.includes('${')) target.registerAlias(name, alias);
  else target.whenResolved(element.place(), (resolve) => target.registerAlias(resolve(name), resolve(alias)));

  // A bare factory may be given the bean at any later time.
  if (!target.options.runsProcessors) return;
  target.lastSteps.push(() => {
    if (target.factory.containsBean(name)) return;
    target.whenResolved(element.place(), (resolve) => warnIfMissing(resolve(name), resolve(alias), element, target));
  });
}

/** This is no error, since Spring lets it pass, and another profile may define the bean. */
function warnIfMissing(name: string, alias: string, element: Element, { factory, registry }: DefinitionTarget): void {
  // In a chain of aliases, only the last one is reported.
  if (registry.isNameInUse(name) || factory.containsBean(name)) return;
  const [nearest] = nearestNames(
    name,
    registry.names.filter((known) => known !== alias),
  );
  factory.container.reporter.warn({
    code: 'dangling-alias',
    message: `'${alias}' is an alias of '${name}', but there is no such bean.`,
    location: element.place('name').location,
    fix: nearest === undefined ? 'define the bean, or remove the alias.' : `did you mean "${nearest}"?`,
  });
}
