// @lazy-part members
import type { MemberName } from '@beanery/support';
import type { MethodOverride, PropertyValue } from '../api/bean-definition';
import { isToken, type Class } from '../api/keys';
import { classInfo } from '../classes/class-info';
import { beanTypeOf, describePoint, type InjectionSite, type Point } from '../classes/injection-sites';
import { declaringClassOf } from '../classes/methods';
import { isValueType } from '../convert/value-type';
import { GenericBeanDefinition } from '../definition/generic-bean-definition';
import { declaredPropertiesOf, parsePropertyPath, propertyTypeOf } from '../definition/property-access';
import { declaredTypes } from '../metadata/declared-types';
import { emittedTypes } from '../metadata/emitted-types';
import { markers } from '../metadata/markers';
import { NONE } from './bean-node';
import { choose } from './candidates';
import { linkSite } from './link-site';
import { LATE, siteFor, ValueLinker, valueTypeOf, withClassName } from './link-values';
import type { Linker } from './linker';
import { ABSENT, type Injection, type Override, type ValueSource } from './links';

/**
 * Everything that is put into an instance of `type` after it is made: its `@Autowired` and `@Value` members,
 * then the definition's property values, then what its autowire mode adds. Undecorated fields show only on an instance.
 */
export function linkInjections(
  linker: Linker,
  type: Class | undefined,
  values: Iterable<PropertyValue> = GenericBeanDefinition.propertiesOf(linker.node.definition),
  instanceFields: readonly string[] = [],
): readonly Injection[] {
  const properties = [...values];
  const hasMembers = type !== undefined && !isToken(type);
  const members = hasMembers ? classInfo(type).injectedMembers : NONE;
  const taken = new Set<MemberName>(properties.map(({ name }) => name));
  const injections: Injection[] = [];
  for (const { member, sites, needed } of members) {
    // The definition has the last word on a property. A #private name is its class's own, so it may come twice.
    if (taken.has(member.name) && member.privateAccess === undefined) continue;
    taken.add(member.name);
    if (member.isStatic) {
      const message = `${linker.subject} asks for injection into the static member "${String(member.name)}", which every context would share.`;
      linker.fail({ code: 'bad-definition', message, fix: 'make it an instance member.' }, sites[0]);
    } else if (member.kind === 'method') {
      const sources = sites.map((site) => linkSite(linker, site, 'property'));
      if (needed.every((index) => sources[index] !== ABSENT)) injections.push({ kind: 'method', member, sources });
    } else {
      const injection = linkField(linker, sites[0]);
      if (injection.source !== ABSENT) injections.push({ kind: 'field', member, ...injection });
    }
  }
  for (const property of properties) injections.push(linkProperty(linker, type, property));
  if (hasMembers) injections.push(...autowireByMode(linker, type, instanceFields, taken));
  return injections;
}

function linkField(linker: Linker, site: InjectionSite): { source: ValueSource; isLate: boolean } {
  const { dependency } = site;
  const emitted = valueTypeOf(site.emitted);
  // `ports = [80]` emits no element type, but its initial value shows one.
  const isLate =
    dependency.shape === 'value' && dependency.valueType === undefined && (emitted === undefined || emitted === Array);
  if (!isLate) return { source: linkSite(linker, site, 'property'), isLate };
  linker.leaveUnchecked(site, 'its type is known from its initial value alone');
  return { source: new ValueLinker(linker, site, 'property').configured(dependency, LATE), isLate };
}

function linkProperty(
  linker: Linker,
  owner: Class | undefined,
  { name, value, source: place }: PropertyValue,
): Injection {
  const point: Point = { role: 'property', owner, member: name, source: place };
  const declared = owner && propertyTypeOf(owner, name);
  const type = valueTypeOf(declared);
  if (type === undefined)
    linker.leaveUnchecked(point, 'only an instance shows whether the property exists, and its type');
  const source = linker.attempt(point, () => {
    parsePropertyPath(name);
    const spec = withClassName(value, declared, linker.node.definition);
    return new ValueLinker(linker, point, 'property').specified(spec, type ?? LATE);
  });
  return { kind: 'property', point, source, isLate: type === undefined };
}

/** As in Spring, properties of simple types are never autowired, and one with no candidate is left alone. */
function autowireByMode(
  linker: Linker,
  owner: Class,
  instanceFields: readonly string[],
  taken: ReadonlySet<MemberName>,
): Injection[] {
  const { autowireMode } = linker.node.definition;
  if (autowireMode !== 'byName' && autowireMode !== 'byType') return [];
  const open = [...new Set([...declaredPropertiesOf(owner), ...instanceFields])].filter((name) => !taken.has(name));
  return open.sort().flatMap((name) => autowireProperty(linker, owner, name) ?? []);
}

function autowireProperty(linker: Linker, owner: Class, name: string): Injection | undefined {
  const emitted = propertyTypeOf(owner, name);
  const key = linker.node.definition.autowireMode === 'byName' ? name : beanTypeOf(emitted);
  if (key === undefined || isValueType(emitted)) return undefined;
  const { catalog } = linker.context;
  if (typeof key === 'string' && choose(catalog, { key, asker: linker.node }).node === undefined) return undefined;
  const dependency = { shape: 'bean', key, optional: true } as const;
  const point: Point = { role: 'property', owner, member: name };
  const source = linker.beansAt(siteFor(point, dependency, emitted), 'property');
  return source === ABSENT ? undefined : { kind: 'property', point, source, isLate: false };
}

/** Gives the methods that the container overrides in a subclass: lookups, replaced methods and `@Bean` methods. */
export function linkOverrides(linker: Linker, type: Class): readonly Override[] {
  const lookups = classInfo(type)
    .annotatedMembers(markers.lookup)
    .map(({ member, attributes }) => ({
      method: member.name,
      lookup: attributes,
    }));
  const overrides = [...lookups, ...(linker.node.definition.methodOverrides ?? [])] as MethodOverride[];
  return overrides.flatMap((override) => linkOverride(linker, type, override) ?? []);
}

function resultKeyOf(type: Class, owner: Class, method: MemberName): Class | undefined {
  return declaredTypes.ofMethod(type, owner, method)?.result.key ?? beanTypeOf(emittedTypes.ofResult(owner, method));
}

function linkOverride(linker: Linker, type: Class, override: MethodOverride): Override | undefined {
  const { method } = override;
  if ('defines' in override) {
    const { defines } = override;
    const inModule = linker.context.catalog.visibility?.registeredName(defines, { key: defines, asker: linker.node });
    return { kind: 'route', method, beanName: inModule ?? defines };
  }
  const owner = declaringClassOf(type, method, false);
  const point: Point = { role: 'method', owner, member: method };
  const isLookup = 'lookup' in override;
  const key = isLookup
    ? (linker.keyOf(override.lookup) ?? (owner && resultKeyOf(type, owner, method)))
    : override.replacer;
  if (key === undefined) {
    const message = `${linker.subject} does not say what ${describePoint(point)} looks up, and no return type was emitted.`;
    linker.fail({ code: 'unknown-type', message, fix: 'name the key, as in @Lookup(Key).' }, point);
  } else if (!isLookup && owner === undefined) {
    const message = `${linker.subject} replaces ${describePoint(point)}, which ${type.name} does not have.`;
    linker.fail({ code: 'unknown-method', message, fix: 'correct the name of the method.' }, point);
  }
  const node = key === undefined ? undefined : linker.require({ key }, point);
  if (node === undefined) return undefined;
  linker.addEdge(node, 'deferred', point);
  return { kind: isLookup ? 'lookup' : 'replace', method, node };
}
