import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { ProblemDraft } from '@beanery/core';
import { formatLocation } from '@beanery/core/spi';
import { isFile } from '../io/files';

/** This is all that V8 says of an `@`. */
const V8_MESSAGE = 'Invalid or unexpected token';
const DECORATOR = /^\s*(?:export\s+(?:default\s+)?)?@[\w$(]/;
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?['"](\.\.?\/[^'"\n]+)['"]/g;

/**
 * Explains the error that loading `file` gave, if the compiler has left decorators in its output. For an ES module the
 * error does not say which file is at fault, so the files that it imports are searched too.
 */
export function explainUncompiledDecorators(file: string, cause: unknown): ProblemDraft | undefined {
  const { name, message } = Object(cause) as Partial<Error>;
  if (name !== 'SyntaxError' || message !== V8_MESSAGE) return undefined;
  const reached = new Set([file]);
  for (const each of reached) {
    const text = readFileSync(each, 'utf8');
    const line = text.split('\n').findIndex((content) => DECORATOR.test(content)) + 1;
    if (line > 0) return problemAt(each, line, cause);
    for (const [, request] of text.matchAll(RELATIVE_IMPORT)) {
      const imported = ['', '.js', '/index.js'].map((end) => join(dirname(each), request + end)).find(isFile);
      if (imported !== undefined) reached.add(imported);
    }
  }
  return undefined;
}

function problemAt(file: string, line: number, cause: unknown): ProblemDraft {
  return {
    code: 'uncompiled-decorators',
    message: `The compiler has left the decorators in ${formatLocation(file)}, and Node cannot run them.`,
    location: formatLocation(file, line),
    fix: 'set "experimentalDecorators": true in tsconfig.json, and compile again. For standard decorators under tsc, set "target" to "es2022" instead: with "esnext", which tsc --init writes, they are not compiled.',
    cause,
  };
}
