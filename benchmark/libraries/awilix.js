const { factoryBody, plainClass } = require('./emit');

const LIFETIMES = { singleton: 'SINGLETON', prototype: 'TRANSIENT', request: 'SCOPED' };

const parameter = (name) => `the${name}`;
const key = (name) => `'${parameter(name)}'`;

function entry(bean) {
  const options = `{ lifetime: '${LIFETIMES[bean.scope]}' }`;
  const resolver = bean.byField
    ? `awilix.asFunction((${bean.needs.map(parameter)}) => { ${factoryBody(bean, parameter)} }, ${options})`
    : `awilix.asClass(${bean.name}, ${options})`;
  return `[${key(bean.name)}, ${resolver}]`;
}

module.exports = {
  imports: "const awilix = require('awilix');",
  declare: plainClass,
  entry,
  start: `const container = awilix.createContainer({ injectionMode: 'CLASSIC' });
container.register(Object.fromEntries(entries));`,
  key,
  close: 'await container.dispose();',
  lookUp: (key) => `container.resolve(${key})`,
  inScope: (name) =>
    `const scope = container.createScope(); const bean = scope.resolve(${key(name)}); scope.dispose(); return bean;`,
};
