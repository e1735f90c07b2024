import { checkDepth } from '../limits';

/** Text, parsed into what it is made of. */
export type Template = readonly (string | Placeholder | Embedded)[];

/** `${key}` or `${key:fallback}`. */
export interface Placeholder {
  readonly source: string;
  readonly key: Template;
  readonly fallback: Template | undefined;
}

/** An expression, `#{...}`. */
export interface Embedded {
  readonly code: string;
}

/**
 * Finds the placeholders in `text`, and `withExpressions` the expressions too. From a placeholder that is never closed,
 * the rest is plain text. An expression that is never closed is kept as it is, for its own parser to refuse.
 */
export function parseTemplate(text: string, withExpressions = false, depth = 0): Template {
  const parts: Template[number][] = [];
  const opening = withExpressions ? /[$#]\{/g : /\$\{/g;
  let done = 0;
  for (let match = opening.exec(text); match !== null; match = opening.exec(text)) {
    const start = match.index;
    const isPlaceholder = text[start] === '$';
    const end = isPlaceholder ? endOfPlaceholder(text, start) : endOfExpression(text, start);
    if (end === undefined) break;
    if (start > done) parts.push(text.slice(done, start));
    const source = text.slice(start, end);
    parts.push(isPlaceholder ? parsePlaceholder(source, withExpressions, depth + 1) : { code: source });
    done = opening.lastIndex = end;
  }
  if (done < text.length) parts.push(text.slice(done));
  return parts;
}

/** The expressions of a template, those in defaults too. */
export function embeddedIn(template: Template): Embedded[] {
  return template.flatMap((part) => {
    if (typeof part === 'string') return [];
    return 'code' in part ? [part] : embeddedIn(part.fallback ?? []);
  });
}

/** The text that a template was parsed from. */
export function sourceOf(template: Template): string {
  return template.map((part) => (typeof part === 'string' ? part : 'code' in part ? part.code : part.source)).join('');
}

function parsePlaceholder(source: string, withExpressions: boolean, depth: number): Placeholder {
  checkDepth(depth, 'A placeholder');
  const body = source.slice(2, -1);
  let colon = 0;
  while (colon < body.length && body[colon] !== ':') {
    colon = body.startsWith('${', colon) ? endOfPlaceholder(body, colon)! : colon + 1;
  }
  return {
    source,
    key: parseTemplate(body.slice(0, colon), false, depth),
    fallback: colon < body.length ? parseTemplate(body.slice(colon + 1), withExpressions, depth) : undefined,
  };
}

function endOfPlaceholder(text: string, start: number): number | undefined {
  let open = 0;
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '{') open++;
    else if (text[at] === '}' && --open === 0) return at + 1;
  }
  return undefined;
}

function endOfExpression(text: string, start: number): number {
  let open = 0;
  let quote: string | undefined;
  for (let at = start + 1; at < text.length; at++) {
    const character = text[at];
    if (text.startsWith('${', at) && quote === undefined) at = (endOfPlaceholder(text, at) ?? text.length) - 1;
    else if (quote !== undefined) quote = character === quote ? undefined : quote;
    else if (character === "'" || character === '"') quote = character;
    else if (character === '{') open++;
    else if (character === '}' && --open === 0) return at + 1;
  }
  return text.length;
}
