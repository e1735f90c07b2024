import { appendTo, reachableFrom } from '@beanery/support';
import type * as TypeScript from 'typescript';
import { declarationOf, type Symbols } from './symbols';

/** The name of one of the language's own types, or the class, interface or alias that a type is erased to. */
export type Erasure = string | TypeScript.Symbol;

/** A symbol belongs to one checker, while the name of its declaration lasts as long as the file is unchanged. */
type KeptErasure = string | TypeScript.Node;

const DECLARES_GLOBALS = /\bdeclare\s+(global|module)\b/;
const HAS_OTHER_IMPORTS = /\bimport\s*\(|\brequire\s*\(|<reference\b/;

/**
 * Keeps the erased signatures of methods from one read to the next, since inferring their results is most of a read.
 * Those of a file are dropped when it changes, or when anything that it imports does, however indirectly.
 */
export class SignatureCache {
  #files = new Set<TypeScript.SourceFile>();
  readonly #byFile = new Map<TypeScript.SourceFile, Map<TypeScript.Node, readonly KeptErasure[]>>();
  #symbols!: Symbols;

  clear(): void {
    this.#byFile.clear();
  }

  /** Turns to a new program. `files` are the application's, and a change in any other drops everything. */
  moveTo(symbols: Symbols, files: readonly TypeScript.SourceFile[]): void {
    const current = new Set(symbols.program.getSourceFiles());
    const changed = [...current].filter((file) => !this.#files.has(file));
    const replaced = [...this.#files].filter((file) => !current.has(file));
    const isGlobal = (file: TypeScript.SourceFile): boolean =>
      !symbols.ts.isExternalModule(file) || DECLARES_GLOBALS.test(file.text);
    this.#symbols = symbols;
    this.#files = current;
    if (this.#byFile.size === 0) return;
    const importers = this.#importersAmong(files);
    const unknown = files.filter(({ text }) => HAS_OTHER_IMPORTS.test(text));
    const affected = [...replaced, ...reachableFrom([...changed, ...unknown], (file) => importers.get(file) ?? [])];
    const own = new Set(files);
    if (affected.some(isGlobal) || changed.some((file) => !own.has(file))) this.clear();
    for (const file of affected) this.#byFile.delete(file);
  }

  /** Gives the result and the parameters of a method that `compute` would give. */
  erasuresOf(method: TypeScript.Node, compute: () => Erasure[]): Erasure[] {
    const { ts } = this.#symbols;
    const file = method.getSourceFile();
    const ofFile = this.#byFile.get(file) ?? new Map<TypeScript.Node, readonly KeptErasure[]>();
    const kept = ofFile.get(method);
    if (kept !== undefined) return kept.map((each) => (typeof each === 'string' ? each : this.#symbols.at(each)!));
    const erasures = compute();
    const names = erasures.map((each) =>
      typeof each === 'string' ? each : ts.getNameOfDeclaration(declarationOf(each)),
    );
    if (names.every((name) => name !== undefined)) this.#byFile.set(file, ofFile.set(method, names));
    return erasures;
  }

  #importersAmong(files: readonly TypeScript.SourceFile[]): Map<TypeScript.Node, TypeScript.SourceFile[]> {
    const { checker } = this.#symbols;
    const importers = new Map<TypeScript.Node, TypeScript.SourceFile[]>();
    for (const file of files) {
      for (const statement of file.statements) {
        const { moduleSpecifier } = statement as Partial<TypeScript.ImportDeclaration>;
        const module = moduleSpecifier && checker.getSymbolAtLocation(moduleSpecifier);
        for (const declaration of module?.declarations ?? []) appendTo(importers, declaration.getSourceFile(), file);
      }
    }
    return importers;
  }
}
