// @lazy-part values
import { checkDepth, limitExceeded, LIMITS } from '../limits';

const MOST_PLACEHOLDERS = LIMITS.expansionOfValue.placeholders;

/** Text, parsed into what it is made of. */
export type Template = readonly (string | Placeholder | Embedded)[];

/** `${key}` or `${key:fallback}`. */
export interface Placeholder {
  readonly source: string;
  readonly key: Template;
  readonly fallback: Template | undefined;
  readonly operator?: ShellOperator;
}

/** What follows the name in a dotenv file's `${NAME:-default}`, `${NAME:+replacement}` or `${NAME:?message}`. */
export interface ShellOperator {
  readonly sign: '-' | '+' | '?';
  /** True when a colon comes before the sign, which makes an empty value count as unset. */
  readonly rejectsEmpty: boolean;
}

/** Besides placeholders, `@Value` and XML may hold expressions, and a dotenv file may hold a shell's operators. */
export type Syntax = 'placeholders' | 'expressions' | 'shell';

/** Matches `${OFFSET:+02:00}`, in which the plus sign starts a default and is no operator. */
export const SIGNED_DEFAULT = /\$\{(\w+):\+\.?\d/;
// The defaults `+02:00`, `+` and `?pool-size=5` are left alone.
const OPERATOR_WITH_COLON = /^(\w+):(-|\+(?!\.?\d|$)|\?(?![\w.%[\]-]+=))/;
// Only a variable's name can have these, since `${pool-size}` and `${DB-HOST:localhost}` name keys.
const BARE_OPERATOR = /^([A-Z_][A-Z\d_]*)([+?]|-(?![\w.-]*:(?!\/\/)))/;

/** An expression, `#{...}`. */
export interface Embedded {
  readonly code: string;
}

/**
 * Finds the placeholders in `text`, and what else its syntax allows. From a placeholder that is never closed,
 * the rest is plain text. An expression that is never closed is kept as it is, for its own parser to refuse.
 */
export function parseTemplate(text: string, syntax: Syntax = 'placeholders', depth = 0): Template {
  const parts: Template[number][] = [];
  const opening = syntax === 'expressions' ? /[$#]\{/g : /\$\{/g;
  let done = 0;
  let count = 0;
  for (let match = opening.exec(text); match !== null; match = opening.exec(text)) {
    const start = match.index;
    const isPlaceholder = text[start] === '$';
    const end = isPlaceholder ? endOfPlaceholder(text, start) : endOfExpression(text, start);
    if (end === undefined) break;
    if (start > done) parts.push(text.slice(done, start));
    const source = text.slice(start, end);
    parts.push(isPlaceholder ? parsePlaceholder(source, syntax, depth + 1) : { code: source });
    if (++count > MOST_PLACEHOLDERS) throw limitExceeded('A value has', MOST_PLACEHOLDERS, 'placeholders');
    done = opening.lastIndex = end;
  }
  if (done < text.length) parts.push(text.slice(done));
  return parts;
}

/** Gives the expressions of a template, those in defaults too. */
export function embeddedIn(template: Template): Embedded[] {
  return template.flatMap((part) => {
    if (typeof part === 'string') return [];
    return 'code' in part ? [part] : embeddedIn(part.fallback ?? []);
  });
}

/** Gives the text that a template was parsed from. */
export function sourceOf(template: Template): string {
  return template.map((part) => (typeof part === 'string' ? part : 'code' in part ? part.code : part.source)).join('');
}

function parsePlaceholder(source: string, syntax: Syntax, depth: number): Placeholder {
  checkDepth(depth, 'A placeholder');
  const body = source.slice(2, -1);
  const shell = syntax === 'shell' ? (OPERATOR_WITH_COLON.exec(body) ?? BARE_OPERATOR.exec(body)) : null;
  if (shell !== null) {
    const [start, name, sign] = shell;
    const operator = { sign: sign as ShellOperator['sign'], rejectsEmpty: start.includes(':') };
    return { source, key: [name], fallback: parseTemplate(body.slice(start.length), syntax, depth), operator };
  }
  let colon = 0;
  while (colon < body.length && body[colon] !== ':') {
    colon = body.startsWith('${', colon) ? endOfPlaceholder(body, colon)! : colon + 1;
  }
  return {
    source,
    key: parseTemplate(body.slice(0, colon), 'placeholders', depth),
    fallback: colon < body.length ? parseTemplate(body.slice(colon + 1), syntax, depth) : undefined,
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
