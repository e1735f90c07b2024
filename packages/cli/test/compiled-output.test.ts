import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { compiledCommonJs, compiledModules, component } from '../../context/test/scan/programs';
import { application, jsonOf, node } from './support';

const main = (rest: string): string => `import { Application } from 'beanery';\n${rest}`;
const SCANNING_MAIN = main("void Application.run('./app');");

describe.each([compiledCommonJs, compiledModules])('decorators that the target esnext leaves in $name', (host) => {
  const folder = application(
    {
      'src/main.ts': SCANNING_MAIN,
      'src/importing.ts': main("import { First } from './app/first.js';\nvoid Application.run(First);"),
      'src/app/first.ts': '',
      'src/app/second.ts': '',
    },
    host,
  );
  const module = host.type === 'module' ? ts.ModuleKind.ES2022 : ts.ModuleKind.CommonJS;
  for (const name of ['First', 'Second']) {
    const compilerOptions = { target: ts.ScriptTarget.ESNext, module };
    const { outputText } = ts.transpileModule(component(name), { compilerOptions });
    writeFileSync(join(folder, `dist/app/${name.toLowerCase()}.js`), outputText);
  }

  test.each(['dist/app', 'dist/importing.js'])('are named once by check %s', (source) => {
    expect(jsonOf(folder, `check ${source}`).problems).toMatchObject([
      {
        code: 'uncompiled-decorators',
        location: expect.stringMatching(/^dist\/app\/first\.js:\d+$/),
        fix: expect.stringMatching(/experimentalDecorators.*"target"/),
      },
    ]);
  });

  test('are named by the scan', () => {
    expect(node(folder, ['dist/main.js']).stderr).toContain('has left the decorators in dist/app/first.js');
  });
});

test('another stray character is not blamed on decorators', () => {
  const folder = application({ 'dist/broken.js': '/**\n * @see nothing\n */\nclass Broken {} \\' });
  expect(jsonOf(folder, 'check dist').problems).toMatchObject([{ code: 'module-failed' }]);
});

test('a compiled component whose source is gone gets a hint, unless all the source is gone', () => {
  const folder = application({
    'src/main.ts': SCANNING_MAIN,
    'src/app/kept.ts': component('Kept'),
    'src/app/old/gone.ts': component('Gone'),
    'src/app/old/plain.ts': 'export class Plain {}',
  });
  const hintsWithout = (path: string): unknown => {
    rmSync(join(folder, path), { recursive: true });
    return jsonOf(folder, 'check dist/main.js').hints;
  };

  expect(hintsWithout('src/app/old')).toMatchObject([{ code: 'deleted-source', location: 'dist/app/old/gone.js' }]);
  expect(hintsWithout('src/app')).toHaveLength(2);
  expect(hintsWithout('src')).toEqual([]);
});
