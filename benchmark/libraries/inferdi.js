const { factoryBody, plainClass } = require('./emit');

const KINDS = { singleton: 'singleton', prototype: 'transient', request: 'scoped' };

const key = (name) => `'${name}'`;

function entry(bean) {
  const { name, scope, needs, byField } = bean;
  const factory = `(from) => { ${factoryBody(bean, (need) => `from.get(${key(need)})`)} }`;
  return `[${key(name)}, '${KINDS[scope]}', ${byField ? factory : `${name}, [${needs.map(key)}]`}]`;
}

module.exports = {
  imports: "const inferdi = require('@inferdi/inferdi');",
  declare: plainClass,
  entry,
  start: `const container = new inferdi.Container({ strict: false });
for (const [key, kind, maker, needs] of entries) {
  if (needs) container.registerClass(key, maker, needs, kind);
  else container.registerFactory(key, maker, kind);
}`,
  key,
  lookUp: (key) => `container.get(${key})`,
  inScope: (name) =>
    `const scope = container.createScope(); const bean = scope.get(${key(name)}); scope[Symbol.dispose](); return bean;`,
};
