const { HELPERS, decoratedClass } = require('./emit');

const SCOPES = { singleton: [], prototype: ["beanery.Scope('prototype')"], request: ["beanery.Scope('request')"] };

module.exports = {
  imports: `${HELPERS}\nconst beanery = require('beanery');`,
  declare: (bean) => decoratedClass(bean, ['beanery.Component()', ...SCOPES[bean.scope]], () => 'beanery.Autowired()'),
  start: 'const container = new beanery.AnnotationConfigApplicationContext(entries);',
  close: 'await container.close();',
  lookUp: (key) => `container.getBean(${key})`,
  inScope: (name) =>
    `const scope = container.openScope(); const bean = scope.getBean(${name}); scope.close(); return bean;`,
};
