const { factoryBody, plainClass } = require('./emit');

/** The request-scoped beans that `name` needs, and then itself. */
function creationOrder(name, beans) {
  const bean = beans.find((each) => each.name === name);
  return [...new Set([...bean.needs.flatMap((need) => creationOrder(need, beans)), bean])];
}

function declare(bean) {
  const { name, scope, needs } = bean;
  const wiring = {
    singleton: `const the${name} = new ${name}(${needs.map((need) => `the${need}`).join(', ')});`,
    prototype: `function make${name}() { ${factoryBody(bean, (need) => `make${need}()`)} }`,
    request: '',
  };
  return `${plainClass(bean)}\n${wiring[scope]}`;
}

module.exports = {
  imports: '',
  declare,
  entry: ({ name, scope }) => `[${name}, ${scope === 'singleton' ? `the${name}` : 'undefined'}]`,
  start: 'const container = new Map(entries);',
  lookUp: (key) => `container.get(${key})`,
  create: (name) => `make${name}()`,
  inScope(name, beans) {
    const make = (bean) => `const the${bean.name} = new ${bean.name}(${bean.needs.map((need) => `the${need}`)});`;
    return `${creationOrder(name, beans).map(make).join(' ')} return the${name};`;
  },
};
