// Derives, from the ES modules, those that a bundler takes under the `beanery-slim` condition. A context reaches its large
// features through its own methods, so a bundler keeps them all. Here each is cut off behind functions that only forward,
// and is connected by the exports that use it. A feature that nothing has connected throws when it is called.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { writeFiles } from './support.mjs';

const READERS_OF_FILES = [
  'Application',
  'PropertySource',
  'PropertyOverrideConfigurer',
  'PropertyPlaceholderConfigurer',
];

/** `functions` are all the ways into a feature from the rest of Beanery. It is in a bundle if one of `exports` is. */
const FEATURES = {
  aspects: {
    functions: { 'aop/aspect/weaver.mjs': ['createWeaver'] },
    exports: {
      aop: [
        ...['Aspect', 'Advisor', 'AspectJExpressionPointcutAdvisor', 'DefaultPointcutAdvisor'],
        ...['DefaultAdvisorAutoProxyCreator', 'EnableAspectJAutoProxy'],
      ],
    },
  },
  'configuration files': {
    functions: {
      'context/env/files/config-files.mjs': ['configFilesOf'],
      'context/env/files/declared-files.mjs': ['readDeclaredFiles'],
      'context/env/files/hints.mjs': ['checkFiles'],
    },
    exports: { context: READERS_OF_FILES },
  },
  'binding of settings': {
    functions: { 'context/env/binding/bind-bean.mjs': ['bindBean', 'checkBindings'] },
    exports: { context: ['ConfigurationProperties'] },
  },
  'conversion to Properties': {
    functions: { 'core/convert/collections.mjs': ['toProperties'] },
    exports: { core: ['Properties'] },
  },
  expressions: {
    functions: { 'context/env/expressions.mjs': ['parseEmbedded', 'parseExpression', 'reportingProblems'] },
    exports: { context: ['Value', 'EventListener'], core: ['value', 'BeanDefinitionBuilder', 'GenericBeanDefinition'] },
  },
  messages: {
    functions: { 'context/message/message-format.mjs': ['formatterFor'] },
    exports: { context: ['ResourceBundleMessageSource'] },
  },
  modules: {
    functions: {
      'context/reader/module-reader.mjs': ['createModuleReader'],
      'context/reader/module-folders.mjs': ['claimsInAdvance'],
    },
    exports: { context: ['Configuration'] },
  },
  'checks of annotations': {
    functions: {
      'context/annotations/annotation-checks.mjs': ['checkAnnotations'],
      'context/annotations/annotation-imports.mjs': ['createAnnotationImports'],
    },
    exports: { core: ['createAnnotation'] },
  },
  'globs and scans': {
    functions: {
      'context/io/glob.mjs': ['filesMatching', 'foldersMatching'],
      'context/scan/scanner.mjs': ['scanClasses'],
    },
    // An operator may put a wildcard into the location of a configuration file.
    exports: { context: ['DefaultResourceLoader', ...READERS_OF_FILES] },
  },
};

/** XML can ask for any feature without importing it. */
const ENTRY_WITH_EVERY_FEATURE = 'entries/xml.mjs';
const ABSENT = `export function absent(feature, exports) {
  throw new Error(\`This bundle has no \${feature}, because of the condition beanery-slim. Bundle without that, or use one of these exports: \${exports}.\`);
}`;
const RELATIVE_IMPORT = /(?<=(?:from|import) ?["'])\.[^"']+/g;

const features = Object.entries(FEATURES).map(([name, feature]) => ({
  ...feature,
  name,
  connector: `connectors/${name.replaceAll(' ', '-')}.mjs`,
}));

const forwarderOf = (module) => module.replace(/\.mjs$/, '.forwarder.mjs');
const importOfConnector = ({ connector }) => `import '../${connector}';`;
const rootFrom = (module) => '../'.repeat(module.split('/').length - 1);

function forwarderFiles({ name, functions, exports }) {
  const absence = `absent(${JSON.stringify(name)}, ${JSON.stringify(Object.values(exports).flat().join(', '))})`;
  return Object.entries(functions).map(([module, names]) => [
    forwarderOf(module),
    `import { absent } from '${rootFrom(module)}absent.mjs';
export * from './${path.posix.basename(module)}';
let connected;
export function connect(functions) { connected = functions; }
const functions = () => connected ?? ${absence};
${names.map((each) => `export function ${each}(...args) { return functions().${each}(...args); }`).join('\n')}`,
  ]);
}

function connectorFile({ connector, functions }) {
  const lines = Object.entries(functions).map(
    ([module, names], index) => `import { ${names} } from '../${module}';
import { connect as connect${index} } from '../${forwarderOf(module)}';
connect${index}({ ${names} });`,
  );
  return [connector, lines.join('\n')];
}

/** A bundler skips a module that only passes exports on, so each is copied into a constant. */
function carriersOf(owner) {
  return [...new Set(features.flatMap(({ exports }) => exports[owner] ?? []))].map((name) => {
    const brought = features.filter(({ exports }) => exports[owner]?.includes(name));
    const text = `${brought.map(importOfConnector).join('\n')}
import { ${name} as original } from '../${owner}/index.mjs';
export const ${name} = original;`;
    return { owner, name, file: `carriers/${owner}-${name}.mjs`, text };
  });
}

/** Copies the modules in `source` to `output`, with the features cut off. */
export function writeSlimModules(source, output) {
  const carriers = ['core', 'context', 'aop'].flatMap(carriersOf);
  const forwarded = new Set(features.flatMap(({ functions }) => Object.keys(functions)));
  const redirected = (module, text) =>
    text.replace(RELATIVE_IMPORT, (request) =>
      forwarded.has(path.posix.join(path.posix.dirname(module), request)) ? forwarderOf(request) : request,
    );

  /** The main index is what the feature packages import, so that they too bring what they use. */
  function additionsTo(module) {
    if (module === ENTRY_WITH_EVERY_FEATURE) return features.map(importOfConnector);
    return carriers
      .filter(({ owner }) => module === 'beanery/index.mjs' || module === `entries/${owner}.mjs`)
      .map(({ name, file }) => `export { ${name} } from '${rootFrom(module)}${file}';`);
  }

  const files = readdirSync(source, { recursive: true })
    .map((file) => file.replaceAll(path.sep, '/'))
    .filter((file) => /\.\w+$/.test(file))
    .map((file) => [file, readFileSync(path.join(source, file), 'utf8')]);
  const { sideEffects } = JSON.parse(readFileSync(path.join(source, 'package.json'), 'utf8'));
  rmSync(output, { recursive: true, force: true });
  writeFiles(output, {
    ...Object.fromEntries(
      files.map(([file, text]) => [file, [redirected(file, text), ...additionsTo(file)].join('\n')]),
    ),
    ...Object.fromEntries([...features.flatMap(forwarderFiles), ...features.map(connectorFile)]),
    ...Object.fromEntries(carriers.map(({ file, text }) => [file, text])),
    'absent.mjs': ABSENT,
    'package.json': { sideEffects: [...sideEffects, './connectors/*.mjs'] },
  });
}
