// The fixtures are compiled against the built declarations, and never run. Each `@ts-expect-error` in them is a
// mistake that must not compile. The toolchain check gives the same files to the other versions of TypeScript.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const FIXTURES = join(__dirname, 'fixtures/types');
const BUILT = join(__dirname, '../../../dist/types/beanery/src/index.d.ts');

describe.each([
  ['legacy', 'standard-only.ts'],
  ['standard', 'legacy-only.ts'],
])('with %s decorators', (mode, otherMode) => {
  const names = readdirSync(FIXTURES).filter((name) => name !== otherMode);
  const options = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Node20,
    strict: true,
    types: ['node'],
    experimentalDecorators: mode === 'legacy',
    paths: { beanery: [BUILT] },
  };
  const host = ts.createCompilerHost(options);
  const program = ts.createProgram(
    names.map((name) => join(FIXTURES, name)),
    options,
    host,
  );

  test.each(names)('the compiler refuses the mistakes of %s, and nothing else', (name) => {
    const file = program.getSourceFile(join(FIXTURES, name));
    const errors = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];

    expect(ts.formatDiagnostics(errors, host)).toBe('');
  });
});
