const { HELPERS, decoratedClass } = require('./emit');

const OPTIONS = {
  singleton: '',
  prototype: '{ scope: nest.Scope.TRANSIENT }',
  request: '{ scope: nest.Scope.REQUEST }',
};

const create = (name) => `container.resolve(${name})`;

// One module of 10,000 providers overflows the stack, so each file's 1,000 have their own.
const startWith = (modules) => `const { NestFactory } = require('@nestjs/core');
const imports = [${modules}];
for (let first = 0; first < entries.length; first += 1000) {
  class FeatureModule {}
  nest.Module({ providers: entries.slice(first, first + 1000) })(FeatureModule);
  imports.push(FeatureModule);
}
class AppModule {}
nest.Module({ imports })(AppModule);
const container = await NestFactory.createApplicationContext(AppModule, { logger: false, abortOnError: false });`;

module.exports = {
  imports: `${HELPERS}\nrequire('reflect-metadata');\nconst nest = require('@nestjs/common');`,
  declare: (bean) =>
    decoratedClass(bean, [`nest.Injectable(${OPTIONS[bean.scope]})`], (need) => `nest.Inject(${need})`),
  start: startWith([]),
  startWith,
  close: 'await container.close();',
  lookUp: (key) => `container.get(${key})`,
  create,
  // Each call of resolve has a scope of its own, which is left to the garbage collector.
  inScope: (name) => `return ${create(name)};`,
};
