const SEGMENT = /\[[^[\]]*\]|[^.[]+|\[/g;
const INDEX = /^\[(\d+)\]$/;
const MOST_VARIABLE_SPELLINGS = 32;

/** `a.b[0].c` is `a`, `b`, `[0]` and `c`. Brackets keep a dot in its segment: `hosts[example.com]`. */
export function segmentsOf(key: string): string[] {
  return key.match(SEGMENT) ?? [];
}

export function childKey(parent: string, name: string): string {
  return parent === '' || name.startsWith('[') ? parent + name : `${parent}.${name}`;
}

/** The number in a segment such as `[2]`. */
export function indexIn(segment: string): number | undefined {
  const digits = INDEX.exec(segment)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

export function withoutBrackets(name: string): string {
  return name.startsWith('[') && name.endsWith(']') ? name.slice(1, -1) : name;
}

/** One spelling for `poolSize`, `pool-size` and `pool_size`. Case matters only where it does not separate words. */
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

/** The name that a field for this segment would have. */
export function camelCase(name: string): string {
  return name.replace(/(?<=[a-z\d])[-_]([a-z\d])/g, (_, letter: string) => letter.toUpperCase());
}

/** The variables that set `key`, the conventional one first: `DB_POOL_SIZE` and `DB_POOLSIZE` for `db.poolSize`. */
export function variableNamesOf(key: string): string[] {
  let names = [''];
  for (const [position, segment] of segmentsOf(canonicalKey(key)).entries()) {
    const words = withoutBrackets(segment).toUpperCase().split(/[-.]/);
    const spellings = words.length === 1 ? words : [words.join('_'), words.join('')];
    const joint = position === 0 ? '' : '_';
    names =
      names.length < MOST_VARIABLE_SPELLINGS
        ? names.flatMap((name) => spellings.map((spelling) => name + joint + spelling))
        : names.map((name, index) => name + joint + spellings[index % spellings.length]);
  }
  return names;
}
