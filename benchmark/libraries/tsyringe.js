const { HELPERS, decoratedClass, factoryBody, plainClass } = require('./emit');

const DECORATORS = {
  singleton: 'tsyringe.singleton()',
  prototype: 'tsyringe.injectable()',
  request: 'tsyringe.scoped(tsyringe.Lifecycle.ContainerScoped)',
};

function declare(bean) {
  if (!bean.byField) return decoratedClass(bean, [DECORATORS[bean.scope]]);
  const factory = `(from) => { ${factoryBody(bean, (need) => `from.resolve(${need})`)} }`;
  return `${plainClass(bean)}\ntsyringe.container.register(${bean.name}, { useFactory: ${factory} });`;
}

module.exports = {
  imports: `${HELPERS}\nrequire('reflect-metadata');\nconst tsyringe = require('tsyringe');`,
  declare,
  start: 'const { container } = tsyringe;',
  lookUp: (key) => `container.resolve(${key})`,
  inScope: (name) =>
    `const scope = container.createChildContainer(); const bean = scope.resolve(${name}); scope.dispose(); return bean;`,
};
