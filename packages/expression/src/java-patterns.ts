import { failed } from './errors';

/** Java's sets of characters, as they are written inside brackets. Its POSIX classes hold ASCII only. */
const SETS = new Map(
  Object.entries({
    '\\h': '\\t \\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000',
    '\\p{Lower}': 'a-z',
    '\\p{Upper}': 'A-Z',
    '\\p{Alpha}': 'a-zA-Z',
    '\\p{Digit}': '0-9',
    '\\p{Alnum}': 'a-zA-Z0-9',
    '\\p{XDigit}': '0-9a-fA-F',
    '\\p{Punct}': '\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e',
    '\\p{Blank}': '\\t ',
    '\\p{Space}': '\\t-\\r ',
  }),
);
const OUTSIDE_BRACKETS = new Map(
  Object.entries({
    '\\A': '(?<![^])',
    '\\z': '(?![^])',
    '\\Z': '(?=(?:\\r\\n?|\\n)?(?![^]))',
    '\\R': '(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])',
  }),
);
const TOKEN = /\\Q.*?(?:\\E|$)|\\[pPx]\{\w*\}|\\.|&&|[[\]]/gs;
/** This matches the escapes of Java that JavaScript would take for a plain letter, or for a letter and a count. */
const MEANINGLESS_ESCAPE = /^\\(?:[^bBcdDfknrsStuvwWxpP\W\d_]|[pP]$|x\{)/;

/** Rewrites the parts of Java's syntax that JavaScript would silently read as something else, or refuses them. */
export function fromJavaPattern(pattern: string): string {
  let isInBrackets = false;
  return pattern.replace(TOKEN, (token) => {
    if (token === '[' || token === ']') isInBrackets = token === '[';
    if (token.startsWith('\\Q')) return literal(token.slice(2).replace(/\\E$/, ''));
    const set = SETS.get(token);
    if (set !== undefined) return isInBrackets ? set : `[${set}]`;
    const complement = SETS.get(token.replace(/^\\[HP]/, (escape) => escape.toLowerCase()));
    const rewritten = complement === undefined ? OUTSIDE_BRACKETS.get(token) : `[^${complement}]`;
    if (rewritten !== undefined && !isInBrackets) return rewritten;
    if (complement !== undefined || MEANINGLESS_ESCAPE.test(token) || (token === '&&' && isInBrackets)) {
      throw failed(
        `The pattern has ${token.slice(0, 2)} where JavaScript does not read it as Java does.`,
        "write that part in JavaScript's syntax.",
      );
    }
    // Java lets any symbol be escaped; JavaScript does not in a pattern that has \p.
    return /^\\[^a-z\d]$/i.test(token) ? literal(token[1]) : token;
  });
}

function literal(text: string): string {
  return text.replace(/[ -~]/g, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
