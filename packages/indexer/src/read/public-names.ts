import type * as TypeScript from 'typescript';
import { buildsOnBeanery, entriesOf, type Manifest } from '../program/package-entries';
import type { Project } from '../program/project';

type Names = Map<TypeScript.Declaration, string>;

/**
 * Knows the names by which packages export their types, such as `@shop/billing:Tax`. Such a name is the same in the
 * source and in the declarations, however a build has moved, bundled or renamed those.
 */
export class PublicNames {
  /** The modules whose exports have decided a name. */
  readonly files = new Set<TypeScript.SourceFile>();
  readonly #byPackage = new Map<string, Names>();

  constructor(private readonly project: Project) {}

  /** Only a package that builds on Beanery has an index of its own, with which another must agree. */
  of(declaration: TypeScript.Declaration, folder: string, manifest: Manifest, asSource: boolean): string | undefined {
    if (manifest.name === undefined || !buildsOnBeanery(manifest)) return undefined;
    const key = `${asSource} ${folder}`;
    if (!this.#byPackage.has(key)) this.#byPackage.set(key, this.#read(folder, manifest, asSource));
    return this.#byPackage.get(key)?.get(declaration);
  }

  #read(folder: string, manifest: Manifest, asSource: boolean): Names {
    const names: Names = new Map();
    const entries = entriesOf(folder, manifest, asSource);
    if (entries.length === 0) return names;
    const { Alias, Enum, Module } = this.project.ts.SymbolFlags;
    const program = this.project.programWithin(
      folder,
      entries.map(({ file }) => file),
    );
    const checker = program.getTypeChecker();
    const addExportsOf = (module: TypeScript.Symbol, prefix: string): void => {
      for (const exported of checker.getExportsOfModule(module).toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
        const symbol = exported.flags & Alias ? checker.getAliasedSymbol(exported) : exported;
        const declaration = symbol.declarations?.[0];
        if (declaration === undefined || names.has(declaration)) continue;
        names.set(declaration, prefix + exported.name);
        if (symbol.flags & (Enum | Module)) addExportsOf(symbol, `${prefix}${exported.name}.`);
      }
    };
    for (const { specifier, file } of entries) {
      const source = program.getSourceFile(file);
      const module = source && checker.getSymbolAtLocation(source);
      if (module !== undefined) addExportsOf(module, `${specifier}:`);
    }
    // An application's "main" exports nothing, and an edit of it should not make the index stale.
    if (asSource && names.size > 0) for (const file of program.getSourceFiles()) this.files.add(file);
    return names;
  }
}
