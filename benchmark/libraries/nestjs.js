const { HELPERS, decoratedClass } = require('./emit');

const OPTIONS = {
  singleton: '',
  prototype: '{ scope: nest.Scope.TRANSIENT }',
  request: '{ scope: nest.Scope.REQUEST }',
};

const create = (name) => `container.resolve(${name})`;

const startWith = (modules) => `const { NestFactory } = require('@nestjs/core');
class AppModule {}
nest.Module({ imports: [${modules}], providers: entries })(AppModule);
const container = await NestFactory.createApplicationContext(AppModule, { logger: false, abortOnError: false });`;

module.exports = {
  imports: `${HELPERS}\nrequire('reflect-metadata');\nconst nest = require('@nestjs/common');`,
  declare: (bean) =>
    decoratedClass(bean, [`nest.Injectable(${OPTIONS[bean.scope]})`], (need) => `nest.Inject(${need})`),
  start: startWith([]),
  startWith,
  lookUp: (key) => `container.get(${key})`,
  create,
  // Each call of resolve has a scope of its own, which is left to the garbage collector.
  inScope: (name) => `return ${create(name)};`,
};
