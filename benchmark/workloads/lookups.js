// Programs that start a container, exercise 100 other beans, and then time one way of getting a bean.
const { importMeasure } = require('../harness/runner');
const libraries = require('../libraries');
const { OTHER_BEANS } = require('./graphs');

/** A program for each library. */
function forLibraries(program, names = Object.keys(libraries)) {
  return Object.fromEntries(names.map((name) => [name, (folder) => program(libraries[name], folder)]));
}

function getter(library, { name, scope }, beans) {
  if (scope === 'request') return `() => { ${library.inScope(name, beans)} }`;
  return `() => ${scope === 'singleton' ? library.lookUp(library.key(name)) : library.create(name)}`;
}

function program(library, ownBeans, timing) {
  const beans = [...OTHER_BEANS, ...ownBeans];
  return `'use strict';
${importMeasure('check', 'exercise', 'report', 'timeOperation')}
const { freshGraphCheck } = require(${JSON.stringify(require.resolve('./graphs'))});
${library.imports}
${beans.map(library.declare).join('\n')}
const entries = [${beans.map(library.entry).join(', ')}];
(async () => {
${library.start}
await exercise([${OTHER_BEANS.map((bean) => getter(library, bean, beans)).join(',\n')}]);
${timing}
})();`;
}

function singletonProgram(library, beans) {
  return program(
    library,
    beans,
    `const keys = [${beans.map(({ name }) => library.key(name))}];
const types = [${beans.map(({ name }) => name)}];
const operation = (index) => ${library.lookUp(`keys[index % ${beans.length}]`)};
const singletons = keys.map((key) => ${library.lookUp('key')});
check(singletons.every((bean, index) => bean instanceof types[index]), 'a bean of each class');
const verify = (bean, index) => check(bean === singletons[index % keys.length], 'the same singleton');
report(await timeOperation(operation, verify));`,
  );
}

function creationProgram(library, beans) {
  const operation = getter(library, beans.at(-1), beans);
  return program(
    library,
    beans,
    `report(await timeOperation(${operation}, freshGraphCheck(${JSON.stringify(beans)})));`,
  );
}

module.exports = { creationProgram, forLibraries, singletonProgram };
