// The project's own lint rules, run by the real ESLint on a small package.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { folderWith } from '../../context/test/io/support';

const ROOT = path.join(__dirname, '../../..');
const urlOf = (file: string): string => JSON.stringify(pathToFileURL(file).href);

test('circles and imports against the order of folders are reported, type-only ones too', () => {
  const cwd = folderWith({
    'eslint.config.mjs': `
      import tseslint from ${urlOf(require.resolve('typescript-eslint'))};
      import imports from ${urlOf(path.join(ROOT, 'scripts/lint/import-rules.mjs'))};
      export default [{
        files: ['**/*.ts'],
        languageOptions: { parser: tseslint.parser },
        plugins: { imports },
        rules: { 'imports/no-circle': 'error', 'imports/folder-order': ['error', ['low', 'high']] },
      }];`,
    'src/a.ts': "import type { B } from './b';",
    'src/b.ts': "export type { C as B } from './c';",
    'src/c.ts': "export type C = import('./a').A;",
    'src/uses-circle.ts': "import './a';",
    'src/low/deep/upward.ts': "import type { Leaf } from '../../high/leaf';",
    'src/low/leaf.ts': '',
    'src/high/leaf.ts': "import '../low/leaf';",
    'src/unlisted/file.ts': "import '../low/leaf';",
  });
  const eslint = path.join(ROOT, 'node_modules/eslint/bin/eslint.js');
  const { stdout } = spawnSync(process.execPath, [eslint, '--format', 'json', 'src'], { cwd, encoding: 'utf8' });

  const results: { filePath: string; messages: { message: string }[] }[] = JSON.parse(stdout);
  const reported = results.flatMap(({ filePath, messages }) =>
    messages.map(({ message }) => `${path.basename(filePath)}: ${message}`),
  );
  expect(reported).toEqual([
    'a.ts: These files import each other in a circle: a.ts -> b.ts -> c.ts -> a.ts.',
    'b.ts: These files import each other in a circle: b.ts -> c.ts -> a.ts -> b.ts.',
    'c.ts: These files import each other in a circle: c.ts -> a.ts -> b.ts -> c.ts.',
    'upward.ts: low may not import high. A folder imports only those before it: low, high.',
    'file.ts: Give the folder unlisted its place in FOLDER_ORDER, in eslint.config.mjs.',
  ]);
});
