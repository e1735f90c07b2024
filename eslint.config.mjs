import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import imports from './scripts/lint/import-rules.mjs';

/** Which packages each package may import. */
const PACKAGE_IMPORTS = {
  support: [],
  core: [],
  expression: [],
  context: ['core', 'expression'],
  aop: ['core'],
  xml: ['core', 'context', 'aop'],
  web: ['core', 'context'],
  testing: ['core', 'context'],
  graph: ['core', 'context'],
  indexer: ['core', 'context'],
  vite: ['core', 'context', 'indexer', 'cli'],
  cli: ['core', 'context', 'aop', 'graph', 'indexer'],
};

/** These are written as a user's library would be, so that they prove the public API. */
const FEATURE_PACKAGES = ['tx', 'cache', 'resilience', 'scheduling', 'observation'];

/** In each package, a folder imports only those before it. */
const FOLDER_ORDER = {
  core: 'api diagnostics metadata classes closing convert definition plan recipe runtime factory',
  context: 'io env message decorators scan bean-index annotations reader event application',
  aop: 'pointcut advice weave proxy aspect',
  indexer: 'program read',
  cache: 'values stores',
  cli: 'probe starter commands',
  xml: 'document spring classes read namespaces load',
};

function packagePatterns(name) {
  const allowed = name === 'support' ? [] : ['support', ...PACKAGE_IMPORTS[name]];
  return [
    {
      regex: allowed.length > 0 ? `^@beanery/(?!(${allowed.join('|')})(/spi)?$)` : '^@beanery/',
      message: `${name} may import ${allowed.join(', ') || 'no other package'}, by entry point only.`,
    },
    { regex: '^beanery(/|$)|^\\.\\./.*/src(/|$)', message: 'Import another package as @beanery/<name>.' },
  ];
}

function restrictImports(files, patterns) {
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const readsNoFiles = { regex: '^(node:)?fs(/|$)', message: 'Core reads no files.' };

export default defineConfig(
  { ignores: ['**/dist/', '**/test/**/malformed/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      // The type checker and the tests find undefined names; this rule would need a list of Node's globals.
      'no-undef': 'off',
      // CommonJS is the shipped format, and format libraries load on first use.
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['packages/*/src/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  Object.keys(PACKAGE_IMPORTS).map((name) => restrictImports(`packages/${name}/src/**`, packagePatterns(name))),
  restrictImports(`packages/{${FEATURE_PACKAGES}}/src/**`, [
    {
      regex: '^@beanery/|^\\.\\./.*/src(/|$)',
      message: "Import 'beanery' or one of its entry points, as a user would.",
    },
  ]),
  restrictImports('packages/core/src/**', [...packagePatterns('core'), readsNoFiles]),
  { files: ['packages/*/{src,page}/**/*.ts'], plugins: { imports }, rules: { 'imports/no-circle': 'error' } },
  { files: ['packages/*/src/**/*.ts'], rules: { 'imports/folder-order': ['error', []] } },
  Object.entries(FOLDER_ORDER).map(([name, order]) => ({
    files: [`packages/${name}/src/**/*.ts`],
    rules: { 'imports/folder-order': ['error', order.split(' ')] },
  })),
);
