import { nearestNames } from '@beanery/support';
import type { Element } from './element';
import { FOREIGN, GRAMMAR, VALUES, type Shape } from './grammar';

type Report = (error: Error) => void;

const NOT_BLANK = /\S/;
const NO_SHAPE: Shape = { attributes: new Map(), children: new Set(), hasText: false };

/** Suggests the nearest choice for a likely typo, and otherwise lists the choices. */
export function suggest(given: string, choices: readonly string[], show = (name: string): string => name): string {
  const [nearest] = nearestNames(given, choices);
  if (nearest !== undefined) return `did you mean ${show(nearest)}?`;
  return choices.length === 0 ? 'remove it.' : `use one of: ${choices.map(show).join(', ')}.`;
}

/** Checks an element and all inside it against the grammar. A nested `<beans>` is left to be checked part by part. */
export function checkChild(parent: Element, child: Element, report: Report): void {
  const { kind } = child;
  if (kind === 'description') return;
  if (!shapeOf(parent).children.has(kind ?? FOREIGN)) return report(misplaced(parent, child));
  if (kind !== undefined && kind !== 'beans') checkElement(child, report);
}

/** Throws the first problem of an element that a handler wants read as a value. */
export function checkValue(element: Element): void {
  if (element.kind === undefined) return;
  if (!VALUES.includes(element.kind)) {
    const fix = suggest(element.kind, VALUES.slice(0, -1), (name) => `<${name}>`);
    throw element.error(`<${element.name}> is not a value.`, fix, undefined, 'unknown-element');
  }
  checkElement(element, (error) => {
    throw error;
  });
}

function checkElement(element: Element, report: Report): void {
  checkTag(element, report);
  for (const child of element.children) checkChild(element, child, report);
}

/** Checks an element's attributes and text. */
export function checkTag(element: Element, report: Report): void {
  const shape = shapeOf(element);
  const { attributes } = element;
  for (let index = 0; index < attributes.length; index += 2) {
    const name = attributes[index];
    const choices = shape.attributes.get(name);
    if (choices === undefined) {
      if (!shape.attributes.has(name)) report(unknownAttribute(element, name));
    } else if (!choices.includes(attributes[index + 1].trim())) {
      const value = attributes[index + 1];
      const fix = suggest(value, choices, (choice) => `"${choice}"`);
      report(element.error(`${name} cannot be "${value}".`, fix, name));
    }
  }
  for (const { name, kind } of element.prefixedAttributes) {
    const isAllowed = element.kind === 'bean' && (kind === undefined || kind[1] === ':');
    if (!isAllowed) report(unknownAttribute(element, name));
  }
  if (!shape.hasText && element.text !== '' && NOT_BLANK.test(element.text)) {
    const fix = shape.children.has('value') ? 'wrap it in <value>.' : 'remove it, or make it a <!-- comment -->.';
    report(element.error(`<${element.name}> holds text, where only elements may stand.`, fix));
  }
}

function shapeOf({ kind }: Element): Shape {
  return GRAMMAR.get(kind ?? FOREIGN) ?? NO_SHAPE;
}

function unknownAttribute(element: Element, name: string): Error {
  const known = [...shapeOf(element).attributes.keys()].filter((each) => each !== 'lazyInit');
  const fix = suggest(name, known, (each) => `"${each}"`);
  return element.error(`<${element.name}> has no attribute "${name}".`, fix, name, 'unknown-attribute');
}

function misplaced(parent: Element, child: Element): Error {
  const { kind = child.name, localName } = child;
  const allowed = [...shapeOf(parent).children].filter((name) => GRAMMAR.has(name));
  const inOtherNamespace = allowed.find((name) => name.slice(name.indexOf(':') + 1) === localName);
  const homes = [...GRAMMAR].filter(([, { children }]) => children.has(kind)).map(([name]) => `<${name}>`);
  const [message, fix] =
    homes.length > 0 && inOtherNamespace === undefined
      ? [`<${child.name}> cannot stand in <${parent.name}>.`, `move it into ${homes.slice(0, 3).join(' or ')}.`]
      : [
          `<${child.name}> is not an element that Beanery knows in <${parent.name}>.`,
          inOtherNamespace === undefined
            ? suggest(kind, allowed.length === 0 ? [] : [...allowed, 'description'], (name) => `<${name}>`)
            : `did you mean <${inOtherNamespace}>?`,
        ];
  return child.error(message, fix, undefined, 'unknown-element');
}
