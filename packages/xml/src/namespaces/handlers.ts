import type { Environment } from '@beanery/context';
import {
  BeansException,
  type BeanDefinition,
  type BeanDefinitionRegistry,
  type Class,
  type DefaultListableBeanFactory,
} from '@beanery/core';
import { badArgument, exceptionFor } from '@beanery/core/spi';
import { hasMethod, messageOf, nearestNames } from '@beanery/support';
import { checkValue } from '../document/check';
import { Element, type XmlAttribute, type XmlElement } from '../document/element';
import { locatedAt } from '../document/places';
import { BUILT_IN_NAMESPACES } from '../document/prefixes';
import type { BeansSection } from '../read/section';
import { readValue } from '../read/values';

/** Reads the elements and attributes of a namespace of your own. What it throws is reported with the place. */
export interface NamespaceHandler {
  /**
   * Reads an element that stands in `<beans>` or for a value. A definition that it returns is registered under the
   * element's `id`, or becomes an inner bean.
   */
  parse?(element: XmlElement, context: ParserContext): BeanDefinition | undefined | void;
  /** Edits the definition of the `<bean>` that has the attribute or the child. */
  decorate?(node: XmlElement | XmlAttribute, definition: BeanDefinition, context: ParserContext): void;
}

/** What a {@link NamespaceHandler} may use while a file is read. */
export interface ParserContext {
  /** An element that stands for several beans registers them here. */
  readonly registry: BeanDefinitionRegistry;
  readonly environment: Environment;
  /** Reads a nested `<bean>`, `<ref>`, `<list>` or the like, as the value of a property or an argument. */
  readValue(element: XmlElement): unknown;
  /** Finds a class as `class="..."` does. */
  resolveClass(name: string): Class;
}

const HANDLERS = new WeakMap<DefaultListableBeanFactory, Map<string, NamespaceHandler>>();

export function assertHandler(namespaceURI: string, handler: NamespaceHandler): void {
  if (typeof namespaceURI !== 'string' || [...BUILT_IN_NAMESPACES.values(), ''].includes(namespaceURI)) {
    throw badArgument(`"${namespaceURI}" cannot be given a handler.`, 'pass the URI of a namespace of your own.');
  }
  if (hasMethod(handler, 'parse') || hasMethod(handler, 'decorate')) return;
  throw badArgument(`The handler of ${namespaceURI} has no method to call.`, 'give it parse() or decorate().');
}

export function addHandler(factory: DefaultListableBeanFactory, namespaceURI: string, handler: NamespaceHandler): void {
  HANDLERS.set(factory, (HANDLERS.get(factory) ?? new Map<string, NamespaceHandler>()).set(namespaceURI, handler));
}

export function parseWithHandler(element: Element, section: BeansSection): BeanDefinition | undefined {
  const handler = handlerFor('parse', element, element, section);
  return callHandler(element, element, () => handler.parse?.(element, contextOf(section))) ?? undefined;
}

export function decorateWithHandler(
  definition: BeanDefinition,
  bean: Element,
  node: Element | XmlAttribute,
  section: BeansSection,
): void {
  const at = node instanceof Element ? node : bean;
  const handler = handlerFor('decorate', node, at, section);
  callHandler(node, at, () => handler.decorate?.(node, definition, contextOf(section)));
}

function handlerFor(
  method: keyof NamespaceHandler,
  { name, namespaceURI }: Element | XmlAttribute,
  at: Element,
  { target }: BeansSection,
): NamespaceHandler {
  const handlers = HANDLERS.get(target.factory) ?? new Map<string, NamespaceHandler>();
  const handler = handlers.get(namespaceURI);
  if (handler?.[method] !== undefined) return handler;
  if (handler !== undefined) {
    throw at.error(`${name} cannot stand here.`, `move it, or give the handler of its namespace ${method}().`, name);
  }
  const lastPart = (uri: string): string => uri.slice(uri.lastIndexOf('/') + 1);
  // Spring's other namespaces differ from these by a few letters, but are not typos.
  const nearest = nearestNames(namespaceURI, [...BUILT_IN_NAMESPACES.values(), ...handlers.keys()]).find(
    (uri) =>
      lastPart(uri) === lastPart(namespaceURI) || nearestNames(lastPart(namespaceURI), [lastPart(uri)]).length > 0,
  );
  throw at.error(
    `Nothing reads the namespace of ${name}, ${namespaceURI}.`,
    nearest === undefined
      ? 'remove it, or pass namespaceHandler(uri, handler) to the context before the file.'
      : `did you mean ${nearest}?`,
    name,
    'unknown-namespace',
  );
}

function callHandler<T>({ name }: Element | XmlAttribute, at: Element, call: () => T): T {
  try {
    return call();
  } catch (cause) {
    if (cause instanceof BeansException) throw locatedAt(at.place(name), cause);
    throw exceptionFor({
      code: 'bad-definition',
      message: `The handler of ${name} threw "${messageOf(cause)}".`,
      location: at.place(name).location,
      fix: 'see the cause of this error.',
      cause,
    });
  }
}

function contextOf(section: BeansSection): ParserContext {
  const { factory, environment } = section.target;
  return {
    registry: factory,
    environment,
    readValue(given) {
      checkValue(given as Element);
      return readValue(given as Element, section);
    },
    resolveClass: (name) => section.classes.resolveClass(name),
  };
}
