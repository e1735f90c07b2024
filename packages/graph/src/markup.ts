import { printable } from './text';

/** HTML or SVG that is safe to insert. Any other value is text. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];
type Attributes = Readonly<Record<string, string | number | undefined>>;

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function element(tag: string, attributes: Attributes, ...content: Content[]): Markup {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const written = given.map(([name, value]) => ` ${name}="${sourceOf(value)}"`).join('');
  return new Markup(`<${tag}${written}>${sourceOf(content)}</${tag}>`);
}

export function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'number') return String(Math.round(content * 10) / 10);
  if (typeof content === 'string') return printable(content).replace(/[&<>"]/g, (char) => ENTITIES[char]);
  return content ? content.map(sourceOf).join('') : '';
}
