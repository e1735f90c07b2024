import { limitExceeded, LIMITS } from '../limits';

const SEGMENT = /\[[^[\]]*\]|[^.[]+|\[/g;
const INDEX = /^\[(\d+)\]$/;
const MOST_VARIABLE_SPELLINGS = 32;

/** Secrets are often named like variables, as `DB_PASSWORD` and `db_password` are. */
export const VARIABLE_NAME = /^(?:[A-Z][A-Z\d]*|[A-Z\d]+(?:_[A-Z\d]+)+|[a-z\d]+(?:_[a-z\d]+)+)$/;

/** `a.b[0].c` is `a`, `b`, `[0]` and `c`. Brackets keep a dot in its segment: `hosts[example.com]`. */
export function segmentsOf(key: string): string[] {
  checkLength(key);
  return key.match(SEGMENT) ?? [];
}

function checkLength({ length }: string): void {
  if (length > LIMITS.matchedCharacters)
    throw limitExceeded('A key or a placeholder has', LIMITS.matchedCharacters, 'characters');
}

export function childKey(parent: string, name: string): string {
  return parent === '' || name.startsWith('[') ? parent + name : `${parent}.${name}`;
}

/** Gives the number in a segment such as `[2]`. */
export function indexIn(segment: string): number | undefined {
  const digits = INDEX.exec(segment)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

export function withoutBrackets(name: string): string {
  return name.startsWith('[') && name.endsWith(']') ? name.slice(1, -1) : name;
}

/** Gives one spelling for `poolSize`, `pool-size` and `pool_size`. Case matters only where it does not separate words. */
export function canonicalKey(key: string): string {
  if (!/[A-Z_]/.test(key)) return key;
  return key
    .replace(/(?<=[a-z\d])[A-Z]+/g, (capitals, at: number) => {
      // In `useSSLMode`, the last capital of the run starts another word.
      const startsWord = capitals.length > 1 && /[a-z]/.test(key.charAt(at + capitals.length));
      return `-${startsWord ? `${capitals.slice(0, -1)}-${capitals.slice(-1)}` : capitals}`.toLowerCase();
    })
    .replaceAll('_', '-');
}

/** Gives the name that a field for this segment would have. */
export function camelCase(name: string): string {
  return name.replace(/(?<=[a-z\d])[-_]([a-z\d])/g, (_, letter: string) => letter.toUpperCase());
}

/** Gives the variables that set `key`, the usual one first: `DB_POOL_SIZE` and `DB_POOLSIZE` for `db.poolSize`. */
export const variableNamesOf = rememberingLast(spellAsVariables);

/** The segments by which the tree of a layer's keys is walked. */
export const canonicalSegmentsOf = rememberingLast((key) => segmentsOf(canonicalKey(key)));

/** Keeps the last result, because a lookup asks each layer in turn about the same key. */
function rememberingLast(compute: (key: string) => string[]): (key: string) => readonly string[] {
  let last: { readonly key: string; readonly result: string[] } | undefined;
  return (key) => (last?.key === key ? last : (last = { key, result: compute(key) })).result;
}

function spellAsVariables(key: string): string[] {
  checkLength(key);
  if (/^[a-z\d]+(?:\.[a-z\d]+)*$/.test(key)) return [key.toUpperCase().replaceAll('.', '_')];
  let names = [''];
  for (const [position, segment] of canonicalSegmentsOf(key).entries()) {
    const word = (position === 0 ? '' : '_') + withoutBrackets(segment).toUpperCase();
    const separated = word.replace(/[-.]/g, '_');
    const joined = word.replace(/[-.]/g, '');
    const more =
      joined !== separated && names.length < MOST_VARIABLE_SPELLINGS ? names.map((name) => name + joined) : [];
    names = names.map((name) => name + separated).concat(more);
  }
  return names;
}
