import {
  GenericBeanDefinition,
  Properties,
  RuntimeBeanReference,
  TypedStringValue,
  type BeanDefinition,
  type ConstructorArgument,
  type MethodOverride,
  type TextQualifier,
  type ValueType,
} from '@beanery/core';
import { parsePropertyPath } from '@beanery/core/spi';
import { isClass } from '@beanery/support';
import type { Element, PrefixedAttribute } from '../document/element';
import { locatingErrors } from '../document/places';
import { splitPath } from './property-path';
import { PropertyPathFactoryBean } from '../spring/factory-beans';
import { javaTypeOf } from '../spring/java-types';
import { FieldRetrievingFactoryBean, MemberFactory } from '../spring/member-factory-beans';
import { autowireModeOf } from './defaults';
import type { BeansSection } from './section';
import { readSoleValue, typeIn } from './values';

const CONVERTING_METHODS: readonly unknown[] = [undefined, 'valueOf', 'forName'];
const PLAIN_PROPERTY = /^(?!constructor$|prototype$)[a-zA-Z]\w*$/;

/** Gives the definition that a `<bean>` element stands for, without its names. */
export function readBean(element: Element, section: BeansSection): BeanDefinition {
  const definition = new GenericBeanDefinition(section.settings);
  definition.source = element.place();
  definition.reflector = section.classes;
  // As in Spring, a child does not take over its parent's laziness.
  if (element.word('parent') !== undefined) definition.lazyInit ??= false;
  const { attributes } = element;
  for (let index = 0; index < attributes.length; index += 2)
    readSetting(definition, element, attributes[index], section);
  checkFactory(definition, element, section);

  for (const child of element.children) readPart(definition, element, child, section);
  for (const attribute of element.prefixedAttributes) {
    if (attribute.kind === undefined) section.decorate(definition, element, attribute);
    else readShorthand(definition, element, attribute);
  }
  if (definition.beanClassName?.startsWith('java.') && !definition.beanClass) defineJavaValue(definition);
  readPathInName(definition, element);
  if (definition.beanClass?.prototype instanceof MemberFactory) {
    definition.getPropertyValues().add('classes', section.classes);
  }
  return definition;
}

function readSetting(definition: BeanDefinition, element: Element, name: string, section: BeansSection): void {
  const word = element.word(name);
  switch (name) {
    case 'class': {
      definition.beanClassName = word;
      // Any other name is left to the container, which reports it only if the definition is ever used.
      const found = word === undefined || word.includes('${') ? undefined : section.classes.peek(word);
      if (isClass(found)) definition.beanClass = found;
      break;
    }
    case 'parent':
      definition.parentName = word;
      break;
    case 'abstract':
    case 'primary':
      definition[name] = word === 'true';
      break;
    case 'scope':
      definition.scope = word;
      break;
    case 'singleton':
      if (element.word('scope') === undefined) definition.scope = word === 'true' ? 'singleton' : 'prototype';
      else throw element.error('A bean has both scope and singleton.', 'remove singleton.', name);
      break;
    case 'lazy-init':
    case 'lazyInit':
      definition.lazyInit = element.flag(name) ?? definition.lazyInit;
      break;
    case 'autowire':
      definition.autowireMode = autowireModeOf(word) ?? definition.autowireMode;
      break;
    case 'autowire-candidate':
      definition.autowireCandidate = element.flag(name);
      break;
    case 'depends-on':
      definition.dependsOn = element.words(name);
      break;
    case 'init-method':
      definition.initMethodName = word ?? '';
      definition.enforceInitMethod = true;
      break;
    case 'destroy-method':
      definition.destroyMethodName = word ?? '';
      definition.enforceDestroyMethod = true;
      break;
    case 'factory-bean':
      definition.factoryBeanName = word;
      break;
    case 'factory-method':
      definition.factoryMethodName = word;
      break;
  }
}

function checkFactory(definition: BeanDefinition, element: Element, { target }: BeansSection): void {
  const { factoryBeanName, factoryMethodName, parentName } = definition;
  if (factoryBeanName !== undefined && factoryMethodName === undefined && !parentName && !definition.abstract) {
    throw element.error('A bean has a factory-bean but no factory-method.', 'name the method.', 'factory-bean');
  }
  for (const setting of ['factoryBeanName', 'factoryMethodName'] as const) {
    const name = definition[setting];
    if (typeof name !== 'string' || !name.includes('${')) continue;
    target.whenResolved(element.place(), (resolve) => (definition[setting] = resolve(name)));
  }
}

function readPart(definition: BeanDefinition, bean: Element, part: Element, section: BeansSection): void {
  switch (part.kind) {
    case 'property':
      return addProperty(definition, part.required('name'), readSoleValue(part, section), part);
    case 'constructor-arg':
      return addArgument(definition, readArgument(part, section), part);
    case 'qualifier':
      definition.qualifiers = [...(definition.qualifiers ?? []), readQualifier(part)];
      return;
    case 'lookup-method':
      return addOverride(definition, { method: part.required('name'), lookup: part.word('bean') });
    case 'replaced-method':
      return addOverride(definition, { method: part.required('name'), replacer: part.required('replacer') });
    case 'description':
      definition.description = part.text.trim();
      return;
    case 'aop:scoped-proxy':
      definition.scopedProxy = true;
      return;
    case undefined:
      return section.decorate(definition, bean, part);
  }
}

/** Reads an attribute such as `p:size`, `p:clock-ref`, `c:size` or `c:_0-ref`. */
function readShorthand(definition: BeanDefinition, bean: Element, attribute: PrefixedAttribute): void {
  const { name: written, localName, value: text } = attribute;
  const isRef = localName.endsWith('-ref');
  if (isRef && text.trim() === '') throw bean.error(`${written} is empty.`, 'name a bean.', written);
  const value = isRef ? new RuntimeBeanReference(text.trim()) : new TypedStringValue(text);
  const name = camelCase(isRef ? localName.slice(0, -'-ref'.length) : localName);
  if (attribute.kind?.startsWith('p')) return addProperty(definition, name, value, bean, written);
  const position = /^_\d+$/.test(name) ? { index: Number(name.slice(1)) } : { name };
  addArgument(definition, { ...position, value, source: bean.place(written) }, bean, written);
}

function camelCase(name: string): string {
  return name.includes('-') ? name.replace(/-+(.)/g, (_, letter: string) => letter.toUpperCase()) : name;
}

function addProperty(definition: BeanDefinition, name: string, value: unknown, at: Element, attribute?: string): void {
  const properties = definition.getPropertyValues();
  const place = at.place(attribute);
  if (properties.contains(name)) throw at.error(`The property "${name}" is set twice.`, 'remove one.', attribute);
  if (!PLAIN_PROPERTY.test(name)) locatingErrors(place, () => parsePropertyPath(name));
  properties.add(name, value, place);
}

function addArgument(definition: BeanDefinition, argument: ConstructorArgument, at: Element, attribute?: string): void {
  const { index, name } = argument;
  const given = definition.getConstructorArgumentValues();
  for (const other of index === undefined && name === undefined ? [] : given) {
    if (index === undefined ? other.name !== name : other.index !== index) continue;
    throw at.error(`The argument ${index ?? `"${name}"`} is given twice.`, 'remove one.', attribute);
  }
  given.add(argument);
}

function readArgument(element: Element, section: BeansSection): ConstructorArgument {
  const value = readSoleValue(element, section);
  const typeName = element.word('type');
  const isBean = value instanceof RuntimeBeanReference || value instanceof GenericBeanDefinition;
  // The type of a bean is often an interface, which does not exist at run time.
  const isInterface = isBean && typeName !== undefined && !isClass(section.classes.peek(typeName));
  const type = isInterface ? undefined : typeIn(element, 'type', section);
  return { value, index: element.integer('index'), name: element.word('name'), type, source: element.place() };
}

function readQualifier(element: Element): string | TextQualifier {
  const annotationName = element.word('type')?.replace(/^.*[.#$]/, '') ?? 'Qualifier';
  if (annotationName === 'Qualifier' || annotationName === 'Named') return element.required('value');
  const value = element.getAttribute('value');
  const attributes = element
    .childrenOfKind('attribute')
    .map((attribute) => [attribute.required('key'), attribute.getAttribute('value') ?? '']);
  return { annotationName, texts: { ...(value !== undefined && { value }), ...Object.fromEntries(attributes) } };
}

function addOverride(definition: BeanDefinition, override: MethodOverride): void {
  definition.methodOverrides = [...(definition.methodOverrides ?? []), override];
}

/** Two of Spring's classes, when given no properties, take their path from the bean's name. */
function readPathInName(definition: BeanDefinition, element: Element): void {
  const isField = definition.beanClass === FieldRetrievingFactoryBean;
  if (!isField && definition.beanClass !== PropertyPathFactoryBean) return;
  const properties = definition.getPropertyValues();
  const attribute = ['id', 'name'].find((name) => element.word(name) !== undefined);
  if (attribute === undefined || definition.abstract || definition.parentName || [...properties].length > 0) return;
  const implied = isField ? { staticField: element.word(attribute) } : splitPath(element, attribute);
  for (const [name, value] of Object.entries(implied)) properties.add(name, value, element.place(attribute));
}

/** A bean such as `<bean class="java.lang.String">` is its one argument, converted, or else an empty value. */
function defineJavaValue(definition: BeanDefinition): void {
  const type = javaTypeOf(definition.beanClassName as string);
  if (type === undefined || !CONVERTING_METHODS.includes(definition.factoryMethodName)) return;
  definition.beanClassName = definition.factoryMethodName = undefined;
  for (const argument of definition.getConstructorArgumentValues()) {
    Object.assign(argument, { type: type === Object ? undefined : type, name: undefined });
  }
  definition.instanceSupplier = (value: unknown = emptyValueOf(type)): unknown => value;
}

function emptyValueOf(type: ValueType): unknown {
  if (type === String) return '';
  if (type === Properties) return {};
  const constructible: readonly unknown[] = [Array, Set, Map, Date, Object];
  return constructible.includes(type) ? new (type as new () => unknown)() : undefined;
}
