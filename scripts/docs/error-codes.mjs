// Holds docs/errors.md to the source: each code that Beanery can report has a row with a fix, and no row is stale.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import glob from 'fast-glob';
import ts from 'typescript';
import { root } from '../support.mjs';

export const errorsPage = path.join(root, 'docs', 'errors.md');

/** Whether `node` is the value of a property, a variable or a parameter called `code`. */
function isCode(node, checker) {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return isCode(parent, checker);
  if (!ts.isCallOrNewExpression(parent)) return parent.initializer === node && parent.name.text === 'code';
  return checker.getResolvedSignature(parent)?.parameters[parent.arguments.indexOf(node)]?.name === 'code';
}

/** A message that is logged without being a problem starts with its code in brackets. */
function codeAt(node, checker) {
  if (!ts.isStringLiteralLike(node) && !ts.isTemplateHead(node)) return undefined;
  if (/^[a-z]+(-[a-z]+)*$/.test(node.text)) return isCode(node, checker) ? node.text : undefined;
  return /^\[([a-z]+(?:-[a-z]+)+)\] /.exec(node.text)?.[1];
}

/** Each code, with one place that reports it. */
function codesInSource() {
  const files = glob.sync('packages/*/src/**/*.ts', { cwd: root, absolute: true });
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile);
  const program = ts.createProgram(files, ts.parseJsonConfigFileContent(config, ts.sys, root).options);
  const checker = program.getTypeChecker();
  const places = new Map();
  for (const file of files.map((name) => program.getSourceFile(name))) {
    ts.forEachChild(file, function visit(node) {
      const code = codeAt(node, checker);
      const line = () => file.getLineAndCharacterOfPosition(node.getStart()).line + 1;
      if (code !== undefined) places.set(code, `${path.relative('.', file.fileName)}:${line()}`);
      ts.forEachChild(node, visit);
    });
  }
  return places;
}

export function* faultsOfErrorCodes() {
  const rows = readFileSync(errorsPage, 'utf8').matchAll(/^\| `([a-z-]+)` +\| +[^|\s][^|]*\| +[^|\s][^|]*\|\r?$/gm);
  const listed = new Set([...rows].map(([, code]) => code));
  const reported = codesInSource();
  for (const [code, place] of reported) {
    if (!listed.has(code)) yield `${place}: docs/errors.md has no row with the cause and the fix of '${code}'.`;
  }
  for (const code of listed) {
    if (!reported.has(code)) yield `docs/errors.md: nothing reports the code '${code}'.`;
  }
}
