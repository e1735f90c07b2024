import { dirname, relative, sep } from 'node:path';
import { hashOf, isEsModule, isTypeScript } from '@beanery/context/spi';
import type { Exported, IndexContent, LibraryExport, StarterScan, TypeEntry } from './content';

const HEADER = "// Written by 'beanery index'. Run it again instead of editing this file.";
const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
/** These names are used by the module's own text, or are given to an anonymous class. */
const TAKEN = ['beanIndex', 'require', 'module', 'exports', 'default', 'globalThis'];
const LONGEST_LINE = 110;

/** Gives the text of the module that stands in for a scan. */
export function printIndex(content: IndexContent, out: string, starters: readonly StarterScan[] = []): string {
  const { head, fields } = printWithoutSources(content, out, starters);
  // The fingerprint covers only what the application's own source decides.
  const fingerprint = (): string => (starters.length > 0 ? fingerprintOf(content, out) : hashOfLines(head, fields));
  const { sources } = content;
  const tail = sources && linesOf('sources: ', { fingerprint: fingerprint(), ...sources }, ',');
  return [...block(head, [...fields, ...(tail ?? [])], '});'), ''].join('\n');
}

/** Gives a hash of all that an index says about the application, which an edited body leaves as it is. */
export function fingerprintOf(content: IndexContent, out: string): string {
  const { head, fields } = printWithoutSources(content, out);
  return hashOfLines(head, fields);
}

export function isIndex(text: string): boolean {
  return /\bbeanIndex\)?\s*\(/.test(text) && text.includes('beanery index');
}

export function isTypedIndex(text: string): boolean {
  return isIndex(text) && /\bversion: *2\b/.test(text);
}

/** Gives the path that a typed index was made of, from the folder of its package. */
export function indexedPathIn(text: string): string | undefined {
  return /\bscanned: *\[\s*(['"])(.*?)\1/.exec(text)?.[2];
}

/** Whether two indexes differ in no more than a formatter or an editor would change. */
export function isSameIndex(left: string, right: string): boolean {
  if (left === right) return true;
  // A formatter leaves the hashes alone, and comparing them is much quicker than comparing words.
  const hashesIn = (text: string): string => text.match(/\b[\da-f]{12}\b/g)?.join() ?? '';
  return hashesIn(left) === hashesIn(right) && wordsOf(left) === wordsOf(right);
}

/** As {@link isSameIndex}, and the hashes of the source files may differ too. */
export function saysTheSame(left: string, right: string): boolean {
  const withoutSources = (text: string): string => wordsOf(text).replace(/sources:\{fingerprint:.*/s, '');
  return withoutSources(left) === withoutSources(right);
}

function printWithoutSources(
  { classes, scans, names, types }: IndexContent,
  out: string,
  starters: readonly StarterScan[] = [],
): { head: string; fields: string[] } {
  const imports = new Imports(out);
  const list = (key: string, entries: readonly Exported[]): string[] =>
    block(
      `${key}: [`,
      entries.map((entry) => `[${quote(entry.qualifiedName)}, ${imports.nameOf(entry)}],`),
      '],',
    );
  const printScan = ({ owner, path, classes }: StarterScan): string[] =>
    block(
      '{',
      [...(owner ? [`owner: ${imports.nameOf(owner)},`] : []), `path: ${quote(path)},`, ...list('classes', classes)],
      '},',
    );
  const printType = ([name, { value, from, ...rest }]: [string, TypeEntry]): string[] => {
    // Beanery's own exports are certain, and a bundler can drop those that no named import asks for.
    const named = value ?? (from && /^beanery(\/|$)/.test(from.specifier ?? '') ? from : undefined);
    const imported = named
      ? { value: new Code(imports.nameOf(named)) }
      : { from: from && [new Code(imports.moduleNameOf(from)), from.exportName] };
    return linesOf(`${keyOf(name)}: `, { ...imported, ...withoutEmptyFields(rest) }, ',');
  };
  const fields = [
    `version: ${types === undefined ? 1 : 2},`,
    ...list('classes', classes),
    ...(scans.length > 0 ? block('scans: [', scans.flatMap(printScan), '],') : []),
    ...(starters.length > 0 ? block('starters: [', starters.flatMap(printScan), '],') : []),
    ...(names.length > 0 ? list('names', names) : []),
    ...(types === undefined ? [] : block('types: {', [...types].flatMap(printType), '},')),
  ];
  const call = `${imports.usesRequire ? 'module.exports =' : 'export default'} beanIndex({`;
  return { head: [HEADER, ...imports.lines(), '', call].join('\n'), fields };
}

function hashOfLines(head: string, fields: readonly string[]): string {
  return hashOf(head + fields.join(''));
}

/** An empty list of parameters is kept, since it says that a constructor takes none. */
function withoutEmptyFields(entry: object): object {
  const isEmpty = ([name, value]: [string, unknown]): boolean =>
    name !== 'parameters' && typeof value === 'object' && Object.keys(value as object).length === 0;
  return Object.fromEntries(Object.entries(entry).filter((field) => !isEmpty(field)));
}

/** Text that is printed as it is, and not as a string. */
class Code {
  constructor(readonly text: string) {}
}

/** Prints a value on one line if it fits, and otherwise with one line for each field. */
function linesOf(before: string, value: unknown, after: string): string[] {
  const line = before + literalOf(value) + after;
  if (line.length <= LONGEST_LINE || typeof value !== 'object' || value instanceof Code || Array.isArray(value))
    return [line];
  const fields = fieldsOf(value as object).flatMap(([name, field]) => linesOf(`${keyOf(name)}: `, field, ','));
  return block(`${before}{`, fields, `}${after}`);
}

function literalOf(value: unknown): string {
  if (typeof value !== 'object') return typeof value === 'string' ? quote(value) : String(value);
  if (value instanceof Code) return value.text;
  if (Array.isArray(value)) return `[${value.map(literalOf).join(', ')}]`;
  return `{ ${fieldsOf(value as object)
    .map(([name, field]) => `${keyOf(name)}: ${literalOf(field)}`)
    .join(', ')} }`;
}

function fieldsOf(object: object): [string, unknown][] {
  return Object.entries(object).filter(([, value]) => value !== undefined);
}

/** A plain `__proto__` would set the object's prototype. */
function keyOf(name: string): string {
  return name === '__proto__' ? `[${quote(name)}]` : IDENTIFIER.test(name) ? name : quote(name);
}

function wordsOf(text: string): string {
  const tokens = text.match(/\/\/.*|\/\*[^]*?\*\/|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^\s,;'"/]/g) ?? [];
  const words = tokens.filter((token) => !token.startsWith('/'));
  return words.map((word) => word.replace(/^['"]|['"]$/g, '"').replace(/\\(['"])/g, '$1')).join('');
}

/** The import statements of the module, and the local name of each class. */
class Imports {
  readonly usesRequire: boolean;
  readonly #localNames = new Map([['beanery', new Map([['beanIndex', 'beanIndex']])]]);
  readonly #specifiers = new Map<string, string>();
  readonly #moduleNames = new Map<string, string>();
  readonly #taken = new Set(TAKEN);

  constructor(private readonly out: string) {
    this.usesRequire = !isTypeScript(out) && !isEsModule(out);
  }

  nameOf(value: Exported | LibraryExport): string {
    const { exportName } = value;
    const specifier = this.#specifierFor(value) as string;
    const ofModule = this.#localNames.get(specifier) ?? new Map<string, string>();
    this.#localNames.set(specifier, ofModule);
    const wanted =
      'qualifiedName' in value ? value.qualifiedName.slice(value.qualifiedName.lastIndexOf('.') + 1) : exportName;
    const name = ofModule.get(exportName) ?? this.#freeName(wanted);
    ofModule.set(exportName, name);
    return name;
  }

  /** A library is imported whole, because a named import fails if its declarations promise more than it exports. */
  moduleNameOf(value: LibraryExport): string {
    const specifier = this.#specifierFor(value);
    if (specifier === undefined) return 'globalThis';
    const name = this.#moduleNames.get(specifier) ?? this.#freeName(`_${specifier.replace(/\W+/g, '_')}`);
    this.#moduleNames.set(specifier, name);
    return name;
  }

  lines(): string[] {
    const named = [...this.#localNames].flatMap(([specifier, names]) => this.#statements(specifier, [...names]));
    return [
      ...named,
      ...[...this.#moduleNames].map(([specifier, name]) => `import * as ${name} from ${quote(specifier)};`),
    ];
  }

  #specifierFor({ file, specifier }: LibraryExport): string | undefined {
    if (file === undefined) return specifier;
    if (!this.#specifiers.has(file)) this.#specifiers.set(file, this.#specifierOf(file));
    return this.#specifiers.get(file);
  }

  #freeName(wanted: string): string {
    const stem = IDENTIFIER.test(wanted) ? wanted : 'Class';
    let name = stem;
    for (let number = 2; this.#taken.has(name); number++) name = `${stem}_${number}`;
    this.#taken.add(name);
    return name;
  }

  #statements(specifier: string, names: readonly (readonly [exported: string, local: string])[]): string[] {
    const from = quote(specifier);
    const bindings = (pairs: typeof names, as: string): string =>
      pairs
        .map(([name, local]) => (name === local ? name : (IDENTIFIER.test(name) ? name : quote(name)) + as + local))
        .join(', ');
    if (!this.usesRequire) return [`import { ${bindings(names, ' as ')} } from ${from};`];
    const named = names.filter(([name]) => name !== 'default');
    // `module.exports = class {}` counts as a default export too.
    const whole = names.filter(([name]) => name === 'default');
    return [
      ...(named.length > 0 ? [`const { ${bindings(named, ': ')} } = require(${from});`] : []),
      ...whole.map(([, local]) => `const ${local} = require(${from}).default ?? require(${from});`),
    ];
  }

  /** An ES module must name the compiled file. Elsewhere no extension is what every tool understands. */
  #specifierOf(file: string): string {
    const path = relative(dirname(this.out), file).replaceAll(sep, '/');
    const compiled = path.replace(/\.([cm]?)ts$/, '.$1js').replace(/\.tsx$/, '.js');
    const specifier = isEsModule(this.out) ? compiled : compiled.replace(/\.js$/, '');
    return specifier.startsWith('../') ? specifier : `./${specifier}`;
  }
}

function block(opening: string, lines: readonly string[], closing: string): string[] {
  return [opening, ...lines.map((line) => `  ${line}`), closing];
}

function quote(text: string): string {
  if (/^[\w ./#<>,-]*$/.test(text)) return `'${text}'`;
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}
