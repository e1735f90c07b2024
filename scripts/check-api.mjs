// Compares the built declarations of each entry point with its report in api/. With --update, rewrites the reports.
// Either way it fails on an export with no doc comment. A report also holds the helper types that the exports are
// written with: users cannot import them, but a change to one changes the API.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import ts from 'typescript';
import { entryPoints, root, writeFiles } from './support.mjs';

const { update } = parseArgs({ options: { update: { type: 'boolean' } } }).values;
const reportFolder = path.join(root, 'api');
const builtTypes = path.join(root, 'dist', 'types');

const program = ts.createProgram(
  entryPoints.map(({ types }) => types),
  {
    module: ts.ModuleKind.Node20,
    target: ts.ScriptTarget.ES2022,
    types: ['node'],
    configFilePath: path.join(root, 'tsconfig.json'),
  },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const builtPathOf = (node) => path.relative(builtTypes, node.getSourceFile().fileName);
const placeOf = (symbol) => path.join('packages', builtPathOf(symbol.declarations[0]).replace(/\.d\.ts$/, '.ts'));
const byName = (left, right) => (left.name < right.name ? -1 : 1);
const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);

/** An interface shares its name with a decorator through `type X = Y`. Both are then that export. */
function withAliased(symbol) {
  const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
  const target = alias && checker.getTypeAtLocation(alias).symbol;
  return target?.name === symbol.name && target !== symbol ? [symbol, target] : [symbol];
}

/** The exports by name, and the entry points that this one passes on whole. */
function read({ name, types }) {
  const file = program.getSourceFile(types);
  if (file === undefined) throw new Error(`${types} is missing: run npm run build.`);
  const passedOn = file.statements
    .filter((statement) => ts.isExportDeclaration(statement) && statement.exportClause === undefined)
    .map((statement) => checker.getSymbolAtLocation(statement.moduleSpecifier))
    .map((module) => ({
      module,
      entryPoint: entryPoints.find((other) => program.getSourceFile(other.types) === module.valueDeclaration),
    }))
    .filter(({ entryPoint }) => entryPoint !== undefined);
  const elsewhere = new Set(passedOn.flatMap(({ module }) => checker.getExportsOfModule(module)));
  const exports = checker
    .getExportsOfModule(checker.getSymbolAtLocation(file))
    .filter((alias) => !elsewhere.has(alias))
    .map((alias) => ({
      name: alias.name,
      symbol: resolved(alias),
      isTypeOnly: alias.declarations.some(ts.isTypeOnlyExportDeclaration),
    }))
    .sort(byName);
  return { name, exports, passedOn: passedOn.map(({ entryPoint }) => entryPoint.name) };
}

function reportOf({ name, exports, passedOn }, exported) {
  const helpers = helpersOf(exports, exported).map((symbol) => textOf({ name: symbol.name, symbol }));
  const parts = [
    ...passedOn.map((other) => `export * from '${other}';`),
    ...exports.map(textOf),
    ...helpers.map((text) => `// Not exported.\n${text.replace(/^export /gm, '')}`),
  ];
  return `// The public API of '${name}'. Written by \`npm run api:update\`.\n\n${parts.join('\n\n')}\n`;
}

function textOf({ name, symbol, isTypeOnly }) {
  const print = (node) => printer.printNode(ts.EmitHint.Unspecified, statementOf(node), node.getSourceFile());
  return [
    ...(name === symbol.name ? [] : [`// Exported as ${name}.`]),
    ...(isTypeOnly && symbol.flags & ts.SymbolFlags.Value ? ['// Exported as a type only.'] : []),
    ...withAliased(symbol).flatMap(({ declarations = [] }) => declarations.map(print)),
  ]
    .join('\n')
    .replace(/^ +(#private|private (?!constructor\b).*);\n/gm, '')
    .replace(/import\("\.[^"]*"\)\./g, '');
}

/** The package's own top-level declarations that `node` names. A `unique symbol` is a brand, hidden on purpose. */
function mentionsIn(node, found = new Set()) {
  const named = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
  const symbol = named && resolved(named);
  const declaration = symbol?.declarations?.[0];
  if (declaration !== undefined && ts.isSourceFile(statementOf(declaration).parent ?? declaration)) {
    const isBrand = declaration.type?.operator === ts.SyntaxKind.UniqueKeyword;
    if (!isBrand && !builtPathOf(declaration).startsWith('..')) found.add(symbol);
  }
  ts.forEachChild(node, (child) => void mentionsIn(child, found));
  return found;
}

/** What `exports` mention, directly or not, and no entry point exports. */
function helpersOf(exports, exported) {
  const reached = new Set(exports.flatMap(({ symbol }) => withAliased(symbol)));
  for (const { declarations = [] } of reached) {
    for (const symbol of declarations.flatMap((node) => [...mentionsIn(node)])) {
      if (!exported.has(symbol)) reached.add(symbol);
    }
  }
  return [...reached].filter((symbol) => !exported.has(symbol)).sort(byName);
}

function* faultsOfExports(exports, exported) {
  for (const symbol of exported) {
    if (symbol.declarations === undefined) {
      yield `${exports.find((entry) => entry.symbol === symbol).name} is exported, but has no built declaration.`;
    } else if (!symbol.declarations.some((node) => ts.getJSDocCommentsAndTags(node).length > 0)) {
      yield `${placeOf(symbol)}: ${symbol.name} has no doc comment.`;
    }
  }
}

function* driftOf(reports) {
  const committed = existsSync(reportFolder) ? readdirSync(reportFolder) : [];
  for (const name of new Set([...Object.keys(reports), ...committed])) {
    const before = committed.includes(name) ? readFileSync(path.join(reportFolder, name), 'utf8') : undefined;
    if (before?.replaceAll('\r\n', '\n') === reports[name]) continue;
    yield `api/${name} differs from the build. Run npm run api:update, and commit the change if you meant it.`;
  }
}

const apis = entryPoints.map(read);
const allExports = apis.flatMap(({ exports }) => exports);
const exported = new Set(allExports.flatMap(({ symbol }) => withAliased(symbol)));
const faults = [...faultsOfExports(allExports, exported)];
const reports = Object.fromEntries(
  apis.map((api) => [`${api.name.replace('/', '-')}.api.txt`, reportOf(api, exported)]),
);
if (update) {
  rmSync(reportFolder, { recursive: true, force: true });
  writeFiles(reportFolder, reports);
} else {
  faults.push(...driftOf(reports));
}

for (const fault of faults) console.log(fault);
console.log(`Entry points: ${apis.length}. Exports: ${allExports.length}. Faults: ${faults.length}.`);
if (faults.length > 0) process.exitCode = 1;
