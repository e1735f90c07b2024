import { dirname, resolve } from 'node:path';
import type * as TypeScript from 'typescript';
import { declarationOf, pathOf, type Symbols } from './read/symbols';

/** The name under which the plugin for Vite offers the index. */
export const VIRTUAL_INDEX = 'virtual:beanery';

const EXTENSION = /\.[cm]?[jt]s$/;

/** Whether an import, as it is written in `importer`, names the index. The index need not exist. */
export function namesIndex(specifier: string, importer: string, index: string): boolean {
  if (!specifier.startsWith('.')) return specifier === VIRTUAL_INDEX;
  return resolve(dirname(importer), specifier).replace(EXTENSION, '') === index.replace(EXTENSION, '');
}

/** Whether a file imports the index or runs the application. The index must not import such a file in turn. */
export function isEntryFile(symbols: Symbols, file: TypeScript.SourceFile, index: string): boolean {
  const { ts, checker } = symbols;
  const importsIndex = (statement: TypeScript.Statement): boolean => {
    if (!ts.isImportDeclaration(statement)) return false;
    const { text } = statement.moduleSpecifier as TypeScript.StringLiteral;
    if (text.startsWith('.') || text === VIRTUAL_INDEX) return namesIndex(text, pathOf(file), index);
    const module = checker.getSymbolAtLocation(statement.moduleSpecifier);
    const target = module && declarationOf(module);
    return target !== undefined && ts.isSourceFile(target) && pathOf(target) === index;
  };
  // What a class does is done when the container calls it, and not when its file is imported.
  const runsApplication = (node: TypeScript.Node): boolean | undefined =>
    ts.isPropertyAccessExpression(node) && node.name.text === 'run'
      ? symbols.beaneryNameOf(symbols.at(node.expression)) === 'Application'
      : !ts.isClassLike(node) && ts.forEachChild(node, runsApplication);
  return file.statements.some(importsIndex) || (file.text.includes('.run(') && runsApplication(file) === true);
}
