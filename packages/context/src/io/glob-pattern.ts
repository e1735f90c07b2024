import type Braces from 'braces';
import type Picomatch from 'picomatch';

/** One of the patterns that a glob's braces stand for. Its paths are relative, and have `/` between their names. */
export interface Alternative {
  /** The names before the first wildcard. They lead to the only entry that can match, or hold matches. */
  readonly base: string;
  matches(path: string, isFolder: boolean): boolean;
  /** Whether a folder at or below `base` is worth reading. */
  mayHoldMatches(folder: string): boolean;
}

export interface CompiledGlob {
  readonly alternatives: readonly Alternative[];
  isExcluded(path: string): boolean;
}

/** Escapes, classes and the starts of extended globs such as `?(a)` are matched only so that they are left alone. */
const REWRITTEN = /\\.|\[[^\]/]+\]|[!+@?*]\(|\(([^()|]*)\)|\?/g;
const NEGATION = /^!(?!\()/;
const SPECIAL = /[*?[({\\]/;

/** An alternative that starts with `!` excludes what it matches, as in `{*.xml,!test.xml}`. */
export function compileGlob(pattern: string): CompiledGlob {
  const braces = require('braces') as typeof Braces;
  const patterns = braces(withPlainMeanings(pattern), { expand: true, nodupes: true, keepEscaping: true })
    .map((each) => each.replace(/\/{2,}/g, '/').replace(/^\.?\//, ''))
    .filter((each) => each !== '' && each !== '!');
  const exclusions = patterns.filter((each) => NEGATION.test(each)).map((each) => regExpOf(each.slice(1), true));
  if (!pattern.includes('node_modules')) exclusions.push(/(^|\/)node_modules(\/|$)/);
  return {
    alternatives: patterns.filter((each) => !NEGATION.test(each)).map(alternativeOf),
    isExcluded: (path) => exclusions.some((exclusion) => exclusion.test(path)),
  };
}

function alternativeOf(pattern: string): Alternative {
  // A slash inside the brackets of a class or a group does not end a name.
  const names = pattern.split(/\/(?![^()]*\)|[^[\]]*\]|[^{}]*\})/);
  const firstWildcard = names.findIndex((name) => SPECIAL.test(name));
  if (firstWildcard < 0) return { base: pattern, matches: () => true, mayHoldMatches: () => false };

  const firstOfAnyDepth = names.findIndex((name) => /\*\*|\//.test(name));
  const folderNames = names.slice(0, firstOfAnyDepth).map((name) => regExpOf(name || '/'));
  const whole = regExpOf(pattern);
  const base = names.slice(0, firstWildcard).join('/');
  return {
    base,
    matches: (path, isFolder) => path !== base && (whole.test(path) || (isFolder && whole.test(`${path}/`))),
    mayHoldMatches: (folder) =>
      folder
        .split('/')
        .every((name, depth) => depth < firstWildcard || (folderNames[depth]?.test(name) ?? firstOfAnyDepth >= 0)),
  };
}

function regExpOf(pattern: string, dot = false): RegExp {
  return (require('picomatch') as typeof Picomatch).makeRe(pattern, { dot, posix: true, strictSlashes: false });
}

/**
 * picomatch takes `(copy)` for a group, which a folder of that name does not match, and a `?` after a bracket for
 * "optional". Both are rewritten as classes of characters.
 */
function withPlainMeanings(pattern: string): string {
  return pattern.replace(REWRITTEN, (token, inside: string | undefined, at: number) => {
    if (inside !== undefined) return `[(]${withPlainMeanings(inside)}[)]`;
    if (token !== '?') return token;
    // Like any wildcard, one at the start of a name passes over a dot.
    return at === 0 || pattern[at - 1] === '/' ? '[^.]' : '[^\u0001]';
  });
}
