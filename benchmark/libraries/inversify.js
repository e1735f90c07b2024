const { HELPERS, decoratedClass } = require('./emit');

const SCOPES = { singleton: 'Singleton', prototype: 'Transient', request: 'Request' };

const lookUp = (key) => `container.get(${key})`;

module.exports = {
  imports: `${HELPERS}\nrequire('reflect-metadata');\nconst inversify = require('inversify');`,
  declare: (bean) =>
    decoratedClass(bean, [`inversify.injectable('${SCOPES[bean.scope]}')`], (need) => `inversify.inject(${need})`),
  start: `const jitless = process.execArgv.includes('--disallow-code-generation-from-strings');
const container = new inversify.Container({ jitless });
for (const type of entries) container.bind(type).toSelf();`,
  close: 'await container.unbindAllAsync();',
  lookUp,
  // Its request scope lasts for one call of get, so there is nothing to open or close.
  inScope: (name) => `return ${lookUp(name)};`,
};
