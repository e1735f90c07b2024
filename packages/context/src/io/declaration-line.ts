// @lazy-part declaration-line
import { readFileSync, statSync } from 'node:fs';
import type { DecoratedElement } from '@beanery/core/spi';

interface DeclaredClass {
  readonly name: string | undefined;
  readonly line: number;
  lastLine: number;
  readonly memberLines: Map<string | symbol, number>;
}

const NAME = String.raw`[\p{ID_Continue}$]+`;
const COMMENT = String.raw`\/\/.*|\/\*[^]*?\*\/`;
const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\x60(?:[^\x60\\]|\\[^])*\x60`;
const TOKEN = new RegExp(String.raw`${COMMENT}|${STRING}|#?${NAME}|\S|\n`, 'gu');
const IDENTIFIER = new RegExp(`^#?${NAME}$`, 'u');
/** After these, a name is part of a decorator, a type or a value, and a brace opens a type. */
const OPERATORS = new Set([...'@.:=<,|&', 'new', 'extends', 'implements']);

/** Locations are mostly asked for file by file. */
let lastRead: { file: string; modified: number; classes: DeclaredClass[] } | undefined;

/**
 * Finds a class or a member in the text of `file`. Among namesakes, it takes the first that has not ended by `nearLine`.
 * This reads tokens and not syntax, since no parser of TypeScript is at hand at run time.
 */
export function lineOfDeclaration(
  file: string,
  { className, member }: DecoratedElement,
  nearLine: number,
): number | undefined {
  const candidates = classesOfFile(file).filter(
    ({ name, memberLines }) =>
      (className === undefined || name === className) && (member === undefined || memberLines.has(member)),
  );
  const found = candidates.find(({ lastLine }) => lastLine >= nearLine) ?? candidates.at(-1);
  return member === undefined ? found?.line : found?.memberLines.get(member);
}

function classesOfFile(file: string): DeclaredClass[] {
  try {
    const modified = statSync(file).mtimeMs;
    if (lastRead?.file !== file || lastRead.modified !== modified) {
      lastRead = { file, modified, classes: classesIn(readFileSync(file, 'utf8')) };
    }
    return lastRead.classes;
  } catch {
    // A source map may name a file that was not deployed.
    return [];
  }
}

function classesIn(source: string): DeclaredClass[] {
  const classes: DeclaredClass[] = [];
  // For each open bracket, the class whose body it opens, if any.
  const open: (DeclaredClass | undefined)[] = [];
  let header: { declared: DeclaredClass; depth: number } | undefined;
  let previous = '';
  for (const { text, line } of tokensOf(source)) {
    if (previous === 'class' && (text === '{' || IDENTIFIER.test(text))) {
      const name = text === '{' || text === 'extends' ? undefined : text;
      header = { declared: { name, line, lastLine: Infinity, memberLines: new Map() }, depth: open.length };
      classes.push(header.declared);
    }
    const owner = open.at(-1);
    if (text === '{' && header?.depth === open.length && !OPERATORS.has(previous)) {
      open.push(header.declared);
      header = undefined;
    } else if ('{(['.includes(text)) {
      open.push(undefined);
    } else if ('})]'.includes(text)) {
      if (owner !== undefined) owner.lastLine = line;
      open.pop();
    } else if (owner !== undefined && !OPERATORS.has(previous) && !owner.memberLines.has(text)) {
      owner.memberLines.set(text, line);
    }
    previous = text;
  }
  return classes;
}

function* tokensOf(source: string): Generator<{ text: string; line: number }> {
  let line = 1;
  for (const [text] of source.matchAll(TOKEN)) {
    if (!/^(\n|\/[/*])/.test(text)) yield { text, line };
    line += text.split('\n').length - 1;
  }
}
