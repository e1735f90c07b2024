import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import type * as TypeScript from 'typescript';
import type { Exported, LibraryExport } from '../content';
import { declarationOf, pathOf, type Symbols } from './symbols';

const PACKAGE_NAME = /^(@[^/]+\/)?[^/]+/;
const DYNAMIC_IMPORT = /\bawait\s+import\(\s*['"]([^'"]+)['"]/g;

interface ImportedModule {
  readonly place: Omit<LibraryExport, 'exportName'>;
  readonly symbol: TypeScript.Symbol;
  isLoaded: boolean;
}

/** Finds out how an index can import the class, or the token, that a type's name also stands for. */
export class Values {
  #libraryExports: Map<TypeScript.Declaration | undefined, LibraryExport> | undefined;

  /** Importing one of the `entryFiles` would start the application. */
  constructor(
    private readonly symbols: Symbols,
    private readonly entryFiles: ReadonlySet<string>,
  ) {}

  /** Gives the export of the application's own file that declares the value. */
  exportOf(symbol: TypeScript.Symbol): Exported | undefined {
    const { symbols } = this;
    const { ts, checker } = symbols;
    const declaration = symbol.valueDeclaration;
    const file = declaration?.getSourceFile();
    if (!declaration || !file || !symbols.isOwnFile(file) || this.entryFiles.has(pathOf(file))) return undefined;
    if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient) return undefined;
    const module = checker.getSymbolAtLocation(file);
    const isIt = (each: TypeScript.Symbol): boolean =>
      symbols.resolve(each).valueDeclaration === declaration &&
      !each.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
    const own = module?.exports?.get(symbol.escapedName);
    const names = own && isIt(own) ? [own.name] : [...(module?.exports?.values() ?? [])].filter(isIt).map(exportNameOf);
    if (names.length === 0) return undefined;
    return { qualifiedName: symbols.qualifiedNameOf(symbol), file: pathOf(file), exportName: names.sort()[0] };
  }

  /** A library's files are its own business, so the value is sought among the modules that the application imports. */
  libraryExportOf(symbol: TypeScript.Symbol): LibraryExport | undefined {
    const { ts, checker } = this.symbols;
    const declaration = declarationOf(symbol);
    const global = checker.resolveName(symbol.name, undefined, ts.SymbolFlags.Value, false);
    if (global !== undefined && declarationOf(global) === declaration) return { exportName: symbol.name };
    return (this.#libraryExports ??= this.#readLibraryExports()).get(declaration);
  }

  #readLibraryExports(): Map<TypeScript.Declaration | undefined, LibraryExport> {
    const { symbols } = this;
    const { ts, checker } = symbols;
    const found = new Map<TypeScript.Declaration | undefined, LibraryExport>();
    for (const { place, symbol } of this.#loadableModules()) {
      const whole = symbol.exports?.get(ts.InternalSymbolName.ExportEquals);
      for (const exported of [...checker.getExportsOfModule(symbol), ...(whole ? [whole] : [])]) {
        if (exported.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) continue;
        const declaration = declarationOf(symbols.resolve(exported));
        if (!found.has(declaration)) found.set(declaration, { ...place, exportName: exportNameOf(exported) });
      }
    }
    return found;
  }

  /**
   * A module from which only types are imported may not be installed in production, or may be loaded late on purpose.
   * Its classes then get tokens, which serve as well unless other code names the class.
   */
  #loadableModules(): ImportedModule[] {
    const { symbols } = this;
    const files = symbols.program.getSourceFiles().filter((file) => symbols.isOwnFile(file));
    const modules = new Map<string, ImportedModule>();
    for (const file of files) this.#addImportsOf(file, modules);
    const late = new Set(files.flatMap(({ text }) => [...text.matchAll(DYNAMIC_IMPORT)].map(([, name]) => name)));
    const { dependencies, peerDependencies } = symbols.manifestAbove(join(symbols.root, 'package.json'));
    const installed = new Set(['beanery', ...Object.keys({ ...dependencies, ...peerDependencies })]);
    const isInstalled = (name: string): boolean => isBuiltin(name) || installed.has(PACKAGE_NAME.exec(name)?.[0] ?? '');
    return [...modules.keys()].sort().flatMap((name) => {
      const module = modules.get(name) as ImportedModule;
      return module.isLoaded || (isInstalled(name) && !late.has(name)) ? module : [];
    });
  }

  #addImportsOf(file: TypeScript.SourceFile, modules: Map<string, ImportedModule>): void {
    const { ts, checker } = this.symbols;
    for (const statement of file.statements) {
      const specifier = this.#specifierOf(statement);
      const symbol = specifier && checker.getSymbolAtLocation(specifier);
      if (!specifier || !symbol || !ts.isStringLiteral(specifier) || this.symbols.isOwn(symbol)) continue;
      const target = declarationOf(symbol);
      const isRelative = specifier.text.startsWith('.') && target !== undefined && ts.isSourceFile(target);
      const name = isRelative ? pathOf(target).replace(/\.d\.([cm]?)ts$/, '.$1js') : specifier.text;
      const module = modules.get(name) ?? {
        place: isRelative ? { file: name } : { specifier: name },
        symbol,
        isLoaded: false,
      };
      module.isLoaded ||= isRelative || !this.#importsOnlyTypes(statement);
      modules.set(name, module);
    }
  }

  #specifierOf(statement: TypeScript.Statement): TypeScript.Expression | undefined {
    const { ts } = this.symbols;
    if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) return statement.moduleSpecifier;
    const reference = ts.isImportEqualsDeclaration(statement) ? statement.moduleReference : undefined;
    return reference && ts.isExternalModuleReference(reference) ? reference.expression : undefined;
  }

  #importsOnlyTypes(statement: TypeScript.Statement): boolean {
    const { ts } = this.symbols;
    if (!ts.isImportDeclaration(statement)) return (statement as TypeScript.ExportDeclaration).isTypeOnly;
    const { name, namedBindings, isTypeOnly } = statement.importClause ?? {};
    const named = name === undefined && namedBindings && ts.isNamedImports(namedBindings) ? namedBindings : undefined;
    return isTypeOnly === true || named?.elements.every((element) => element.isTypeOnly) === true;
  }
}

function exportNameOf({ name }: TypeScript.Symbol): string {
  return name === 'export=' ? 'default' : name;
}
