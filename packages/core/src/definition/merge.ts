// @lazy-part inheritance
import type { BeanDefinition, BeanDefinitionSettings } from '../api/bean-definition';
import { exceptionFor } from '../diagnostics/exceptions';
import { GenericBeanDefinition, isSameParameter } from './generic-bean-definition';
import { ManagedList, ManagedMap } from './value-specs';

const { argumentsOf, propertiesOf } = GenericBeanDefinition;

/** As in Spring, these describe one definition and are never inherited. */
const OWN_SETTINGS = [
  'abstract',
  'primary',
  'fallback',
  'defaultCandidate',
  'dependsOn',
  'autowireMode',
  'autowireCandidate',
  'parentName',
  'innerBeanName',
] as const satisfies (keyof BeanDefinitionSettings)[];

/** Makes a new definition: `parent`'s settings and values, overridden by `child`'s. */
export function mergeDefinitions(
  parent: BeanDefinition | undefined,
  child: BeanDefinition,
  withParents: (inner: BeanDefinition) => BeanDefinition = (inner) => inner,
): GenericBeanDefinition {
  const merged = new GenericBeanDefinition(parent);
  for (const setting of OWN_SETTINGS) merged[setting] = undefined;
  if (child.beanClassName !== undefined) merged.beanClass = undefined;
  Object.assign(merged, Object.fromEntries(Object.entries(child).filter(([, setting]) => setting !== undefined)));
  if (parent?.methodOverrides && child.methodOverrides) {
    merged.methodOverrides = [...parent.methodOverrides, ...child.methodOverrides];
  }

  const properties = merged.getPropertyValues();
  const args = merged.getConstructorArgumentValues();
  for (const definition of parent === undefined ? [child] : [parent, child]) {
    for (const { name, value, source } of propertiesOf(definition)) {
      const inherited = definition === child && merges(value) ? valueAt(name, merged, withParents) : undefined;
      properties.add(name, mergeValues(inherited, value, `property "${name}"`), source);
    }
    for (const argument of argumentsOf(definition)) {
      const inherited = [...args].find((known) => isSameParameter(known, argument.index, argument.name));
      args.add({ ...argument, value: mergeValues(inherited?.value, argument.value, 'an argument') });
    }
  }
  return merged;
}

function merges(value: unknown): value is ManagedList | ManagedMap {
  return (value instanceof ManagedList || value instanceof ManagedMap) && value.options.merge === true;
}

/** Gives what a definition says for a property. A path such as `lid.labels` is followed through inner beans. */
function valueAt(
  path: string,
  definition: BeanDefinition,
  withParents: (inner: BeanDefinition) => BeanDefinition,
): unknown {
  const properties = definition.getPropertyValues();
  if (properties.contains(path)) return properties.get(path);
  // The longest name comes first, since it is set later and replaces what a shorter one has put there.
  for (let dot = path.lastIndexOf('.'); dot > 0; dot = path.lastIndexOf('.', dot - 1)) {
    const inner = properties.get(path.slice(0, dot));
    if (inner instanceof GenericBeanDefinition) return valueAt(path.slice(dot + 1), withParents(inner), withParents);
  }
  return undefined;
}

function mergeValues(inherited: unknown, own: unknown, what: string): unknown {
  if (inherited === undefined || !merges(own)) return own;
  if (kindOf(inherited) !== kindOf(own)) {
    throw exceptionFor({
      code: 'bad-definition',
      message: `The ${kindOf(own)} of ${what} cannot be merged with the parent's ${kindOf(inherited)}.`,
      fix: 'use the same kind of collection in both definitions, or do not merge.',
    });
  }
  return own instanceof ManagedList
    ? new ManagedList([...(inherited as ManagedList).elements, ...own.elements], own.options)
    : new ManagedMap([...(inherited as ManagedMap).entries, ...own.entries], own.options);
}

function kindOf(value: unknown): string {
  if (value instanceof ManagedList) return value.options.kind ?? 'list';
  return value instanceof ManagedMap ? (value.options.kind ?? 'map') : 'single value';
}
