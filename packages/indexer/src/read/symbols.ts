import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { defaultPackageOf, packageFolderOf } from '@beanery/context/spi';
import type * as TypeScript from 'typescript';
import type { Compiler } from '../program/compiler';
import { EXTENSION, type Manifest } from '../program/package-entries';
import type { PublicNames } from './public-names';

/** Answers where a symbol of one program is declared, and what it is called there. */
export class Symbols {
  readonly checker: TypeScript.TypeChecker;
  readonly #manifests = new Map<string | undefined, Manifest>();
  readonly #ids = new Map<TypeScript.Declaration, string>();
  readonly #takenIds = new Set<string>();
  readonly #ownFiles = new Map<TypeScript.SourceFile, boolean>();

  /** `root` is the folder of the application's package. */
  constructor(
    readonly ts: Compiler,
    readonly program: TypeScript.Program,
    readonly root: string,
    private readonly scannedFiles: ReadonlySet<string>,
    private readonly publicNames: PublicNames,
  ) {
    this.checker = program.getTypeChecker();
  }

  /** Follows imports and re-exports. */
  resolve(symbol: TypeScript.Symbol): TypeScript.Symbol {
    return symbol.flags & this.ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  at(node: TypeScript.Node): TypeScript.Symbol | undefined {
    const symbol = this.checker.getSymbolAtLocation(node);
    return symbol && this.resolve(symbol);
  }

  /** Whether the file is the application's own source, which the index may import by its path. */
  isOwnFile(file: TypeScript.SourceFile): boolean {
    let isOwn = this.#ownFiles.get(file);
    if (isOwn === undefined) {
      const path = pathOf(file);
      const isInPackage = (): boolean => (packageFolderOf(dirname(path)) ?? this.root) === this.root;
      isOwn = !file.isDeclarationFile && (this.scannedFiles.has(path) || isInPackage());
      this.#ownFiles.set(file, isOwn);
    }
    return isOwn;
  }

  isOwn(symbol: TypeScript.Symbol): boolean {
    const declaration = declarationOf(symbol);
    return declaration !== undefined && this.isOwnFile(declaration.getSourceFile());
  }

  /** Whether the name of the type is also a class or a token at run time. */
  isKey(symbol: TypeScript.Symbol): boolean {
    const { ts, checker } = this;
    if (symbol.flags & ts.SymbolFlags.Class) return true;
    const isVariable = (symbol.flags & ts.SymbolFlags.Variable) !== 0;
    return isVariable && checker.getTypeOfSymbol(symbol).getConstructSignatures().length > 0;
  }

  /** Gives the name of one of the language's own types, such as `Array`. */
  languageNameOf(symbol: TypeScript.Symbol | undefined): string | undefined {
    const file = symbol && declarationOf(symbol)?.getSourceFile();
    return file && this.program.isSourceFileDefaultLibrary(file) ? symbol?.name : undefined;
  }

  /** Gives the name of something that Beanery declares, however it has been imported. */
  beaneryNameOf(symbol: TypeScript.Symbol | undefined): string | undefined {
    const file = symbol && declarationOf(symbol)?.getSourceFile();
    if (file === undefined || this.isOwnFile(file)) return undefined;
    return /^(beanery$|@beanery\/)/.test(this.manifestAbove(pathOf(file)).name ?? '') ? symbol?.name : undefined;
  }

  /** The symbol of a default export is called `default`, whatever its declaration says. */
  nameOf(symbol: TypeScript.Symbol): string {
    const name = this.ts.getNameOfDeclaration(declarationOf(symbol));
    return name !== undefined && this.ts.isIdentifier(name) ? name.text : symbol.name;
  }

  qualifiedNameOf(symbol: TypeScript.Symbol): string {
    const folders = defaultPackageOf(pathOf((declarationOf(symbol) as TypeScript.Declaration).getSourceFile()));
    return folders === '' ? this.nameOf(symbol) : `${folders}.${this.nameOf(symbol)}`;
  }

  /** Identifies a declaration without an absolute path, alike in a library's source and in its built declarations. */
  idOf(symbol: TypeScript.Symbol): string {
    const declaration = declarationOf(symbol);
    if (declaration === undefined) return symbol.name;
    let id = this.#ids.get(declaration);
    if (id === undefined) {
      const stem = this.#publicNameOf(declaration) ?? this.#placeOf(declaration, symbol);
      id = stem;
      for (let number = 2; this.#takenIds.has(id); number++) id = `${stem}~${number}`;
      this.#takenIds.add(id);
      this.#ids.set(declaration, id);
    }
    return id;
  }

  manifestAbove(file: string): Manifest {
    return this.#manifestIn(packageFolderOf(dirname(file)));
  }

  #manifestIn(folder: string | undefined): Manifest {
    let manifest = this.#manifests.get(folder);
    if (manifest === undefined) {
      const file = folder === undefined ? undefined : join(folder, 'package.json');
      manifest = file === undefined ? {} : (this.ts.readConfigFile(file, readText).config as Manifest);
      this.#manifests.set(folder, manifest);
    }
    return manifest;
  }

  #publicNameOf(declaration: TypeScript.Declaration): string | undefined {
    const file = declaration.getSourceFile();
    let folder = packageFolderOf(dirname(pathOf(file)));
    // A compiled folder may have a package.json of its own, which only sets the module format.
    if (folder !== undefined && file.isDeclarationFile && this.#manifestIn(folder).name === undefined)
      folder = packageFolderOf(dirname(folder));
    if (folder === undefined) return undefined;
    const asSource = !file.isDeclarationFile || folder === this.root;
    return this.publicNames.of(declaration, folder, this.#manifestIn(folder), asSource);
  }

  #placeOf(declaration: TypeScript.Declaration, symbol: TypeScript.Symbol): string {
    const { ts } = this;
    const names = ts.isSourceFile(declaration) ? [] : [this.nameOf(symbol)];
    for (let above = declaration.parent; above !== undefined; above = above.parent) {
      if (ts.isModuleDeclaration(above)) names.unshift(above.name.text);
    }
    if (this.languageNameOf(symbol) !== undefined) return names.join('.');
    const file = pathOf(declaration.getSourceFile());
    const stem = file.slice(dirname(file).length + 1).replace(EXTENSION, '');
    const parts = [this.manifestAbove(file).name, ...defaultPackageOf(file).split('.'), stem];
    return `${parts.filter(Boolean).join('/')}#${names.join('.')}`;
  }
}

/** A merged or re-exported symbol has several objects in the checker, but they share their first declaration. */
export function declarationOf(symbol: TypeScript.Symbol): TypeScript.Declaration | undefined {
  return symbol.declarations?.[0];
}

export function pathOf(file: TypeScript.SourceFile): string {
  return resolve(file.fileName);
}

function readText(file: string): string {
  return readFileSync(file, 'utf8');
}
