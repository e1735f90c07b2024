import { dirname, relative, sep } from 'node:path';
import { INDEX_VERSION, isEsModule, isTypeScript } from '@beanery/context/spi';
import type { Exported, IndexContent } from './probe/protocol';

const HEADER = "// Written by 'beanery index'. Run it again instead of editing this file.";
const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
/** What the module's own text uses, and what an anonymous class is called. */
const TAKEN = ['beanIndex', 'require', 'module', 'exports', 'default'];

/** The text of the module that stands in for a scan. */
export function printIndex({ classes, scans, names }: IndexContent, out: string): string {
  const imports = new Imports(out);
  const list = (key: string, entries: readonly Exported[]): string[] =>
    block(
      `${key}: [`,
      entries.map((entry) => `[${quote(entry.qualifiedName)}, ${imports.nameOf(entry)}],`),
      '],',
    );
  const printScan = ({ owner, path, classes }: IndexContent['scans'][number]): string[] =>
    block('{', [`owner: ${imports.nameOf(owner)},`, `path: ${quote(path)},`, ...list('classes', classes)], '},');
  const fields = [
    `version: ${INDEX_VERSION},`,
    ...list('classes', classes),
    ...(scans.length > 0 ? block('scans: [', scans.flatMap(printScan), '],') : []),
    ...(names.length > 0 ? list('names', names) : []),
  ];
  const call = block(`${imports.usesRequire ? 'module.exports =' : 'export default'} beanIndex({`, fields, '});');
  return [HEADER, ...imports.lines(), '', ...call, ''].join('\n');
}

export function isIndex(text: string): boolean {
  return /\bbeanIndex\s*\(/.test(text) && text.includes('beanery index');
}

/** Whether two indexes differ in no more than a formatter or an editor would change. */
export function isSameIndex(left: string, right: string): boolean {
  return wordsOf(left) === wordsOf(right);
}

function wordsOf(text: string): string {
  const tokens = text.match(/\/\/.*|\/\*[^]*?\*\/|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^\s,;'"/]/g) ?? [];
  const words = tokens.filter((token) => !token.startsWith('/'));
  return words.map((word) => word.replace(/^['"]|['"]$/g, '"').replace(/\\(['"])/g, '$1')).join('');
}

/** The import statements of the module, and the local name of each class. */
class Imports {
  readonly usesRequire: boolean;
  readonly #localNames = new Map<string, Map<string, string>>();
  readonly #taken = new Set(TAKEN);

  constructor(private readonly out: string) {
    this.usesRequire = !isTypeScript(out) && !isEsModule(out);
  }

  nameOf({ file, exportName, qualifiedName }: Exported): string {
    const ofFile = this.#localNames.get(file) ?? new Map<string, string>();
    this.#localNames.set(file, ofFile);
    const name = ofFile.get(exportName) ?? this.#freeName(qualifiedName.slice(qualifiedName.lastIndexOf('.') + 1));
    ofFile.set(exportName, name);
    return name;
  }

  lines(): string[] {
    const own = [...this.#localNames].flatMap(([file, names]) => this.#statements(this.#specifierOf(file), [...names]));
    return [...this.#statements('beanery', [['beanIndex', 'beanIndex']]), ...own];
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
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}
