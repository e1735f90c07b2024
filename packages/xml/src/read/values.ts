import {
  ManagedList,
  ManagedMap,
  RuntimeBeanNameReference,
  RuntimeBeanReference,
  TypedStringValue,
  type ValueType,
} from '@beanery/core';
import type { Element } from '../document/element';
import { locatingErrors } from '../document/places';
import type { BeansSection } from './section';

const NOT_VALUES = new Set<string | undefined>(['description', 'meta', 'key']);

/** Reads the one value of a `<property>`, `<constructor-arg>`, `<entry>` or `<key>`: an attribute or a child. */
export function readSoleValue(holder: Element, section: BeansSection, refName = 'ref', type?: ValueType): unknown {
  const text = holder.getAttribute('value');
  const hasRef = holder.getAttribute(refName) !== undefined;
  let count = Number(text !== undefined) + Number(hasRef);
  let nested: Element | undefined;
  for (const child of holder.children) {
    if (NOT_VALUES.has(child.kind)) continue;
    nested = child;
    count++;
  }
  if (count !== 1) {
    const ways = holder.kind === 'key' ? 'one element' : `one of value="...", ${refName}="..." and an element`;
    throw holder.error(`<${holder.name}> has ${count === 0 ? 'no value' : `${count} values`}.`, `give it ${ways}.`);
  }
  if (nested !== undefined) return readValue(nested, section, type);
  return text === undefined ? new RuntimeBeanReference(holder.required(refName)) : new TypedStringValue(text, type);
}

/** `type` is for a `<value>` that names none of its own. */
export function readValue(element: Element, section: BeansSection, type?: ValueType): unknown {
  switch (element.kind) {
    case 'value':
      return new TypedStringValue(element.text, typeIn(element, 'type', section) ?? type);
    case 'null':
      return null;
    case 'ref': {
      const inParent = element.word('parent');
      return new RuntimeBeanReference(inParent ?? referredName(element), inParent !== undefined);
    }
    case 'idref':
      return new RuntimeBeanNameReference(referredName(element));
    case 'list':
    case 'array':
      return readList(element, section, 'list');
    case 'set':
      return readList(element, section, 'set');
    case 'map':
      return readMap(element, section);
    case 'props':
      return readProps(element, section);
    default: {
      const definition = section.readDefinition(element);
      if (definition === undefined) {
        throw element.error(`<${element.name}> gives no value.`, 'move it to the top level of <beans>.');
      }
      if (element.kind !== undefined) definition.innerBeanName = element.word('id') ?? element.words('name')[0];
      return definition;
    }
  }
}

export function readList(element: Element, section: BeansSection, kind: 'list' | 'set'): ManagedList {
  const type = typeIn(element, 'value-type', section);
  const elements = element.children
    .filter((child) => child.kind !== 'description')
    .map((child) => readValue(child, section, type));
  return new ManagedList(elements, { kind, merge: merges(element, section) });
}

export function readMap(element: Element, section: BeansSection): ManagedMap {
  const [keyType, valueType] = [typeIn(element, 'key-type', section), typeIn(element, 'value-type', section)];
  const entries = element.childrenOfKind('entry').map((entry) => {
    const type = typeIn(entry, 'value-type', section) ?? valueType;
    return [readKey(entry, section, keyType), readSoleValue(entry, section, 'value-ref', type)] as const;
  });
  return new ManagedMap(entries, { kind: 'map', merge: merges(element, section) });
}

export function readProps(element: Element, section: BeansSection): ManagedMap {
  const entries = element
    .childrenOfKind('prop')
    .map(
      (prop) =>
        [
          new TypedStringValue(prop.getAttribute('key') ?? prop.required('key')),
          new TypedStringValue(prop.text.trim()),
        ] as const,
    );
  return new ManagedMap(entries, { kind: 'properties', merge: merges(element, section) });
}

export function typeIn(element: Element, attribute: string, section: BeansSection): ValueType | undefined {
  const name = element.word(attribute);
  if (name === undefined) return undefined;
  return locatingErrors(element.place(attribute), () => section.classes.resolveType(name));
}

function readKey(entry: Element, section: BeansSection, type: ValueType | undefined): unknown {
  const text = entry.getAttribute('key');
  const nested = entry.childrenOfKind('key');
  const count = Number(text !== undefined) + Number(entry.getAttribute('key-ref') !== undefined) + nested.length;
  if (count !== 1) {
    const message = `<${entry.name}> has ${count === 0 ? 'no key' : `${count} keys`}.`;
    throw entry.error(message, 'give it one of key="...", key-ref="..." and <key>.');
  }
  if (nested.length > 0) return readSoleValue(nested[0], section, 'ref', type);
  return text === undefined ? new RuntimeBeanReference(entry.required('key-ref')) : new TypedStringValue(text, type);
}

function referredName(element: Element): string {
  return element.word('local') ?? element.required('bean');
}

function merges(element: Element, { defaults }: BeansSection): boolean | undefined {
  return element.flag('merge') ?? defaults.merge;
}
