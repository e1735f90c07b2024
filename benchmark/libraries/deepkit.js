const { fieldsOf, plainClass } = require('./emit');

const OPTIONS = { singleton: '', prototype: 'transient: true', request: "scope: 'request'" };

/** The bytecode that @deepkit/type-compiler 1.0.19 emits for the class. An operand indexes the array around it. */
function typeOf(bean) {
  const stack = [];
  const operand = (text) => String.fromCharCode(33 + stack.push(text) - 1);
  const members = fieldsOf(bean).map((field, index) => {
    const type = `P7${operand(`() => ${bean.needs[index]}`)}`;
    return bean.byField
      ? `${type}o${operand('() => deepkitCore.__ΩInject')}"3${operand(`'${field}'`)}`
      : `${type}2${operand(`'${field}'`)}`;
  });
  const hasConstructor = !bean.byField && members.length > 0;
  const body = hasConstructor ? `P${members.join('')}"0${operand("'constructor'")}` : members.join('');
  const program = `${body}5w${operand(`'${bean.name}'`)}`;
  return `[${stack.join(', ')}, ${JSON.stringify(program)}]`;
}

module.exports = {
  imports: "const deepkitCore = require('@deepkit/core');\nconst deepkit = require('@deepkit/injector');",
  declare: (bean) => plainClass({ ...bean, members: `static __type = ${typeOf(bean)}; ` }),
  entry: ({ name, scope }) => `{ provide: ${name}, ${OPTIONS[scope]} }`,
  start: `const context = deepkit.InjectorContext.forProviders(entries);
const container = context.getRootInjector();`,
  lookUp: (key) => `container.get(${key})`,
  // A scope has no close step.
  inScope: (name) => `return context.createChildScope('request').get(${name});`,
};
