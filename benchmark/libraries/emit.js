// Prints classes as tsc does with experimentalDecorators and emitDecoratorMetadata.
// A bean is { name, scope, needs, byField, members }; it keeps what it needs in the fields d0, d1 and so on.

const HELPERS = `var __decorate = function (decorators, target, key, desc) {
  var c = arguments.length, r = c < 3 ? target : desc === null ? desc = Object.getOwnPropertyDescriptor(target, key) : desc, d;
  if (typeof Reflect === 'object' && typeof Reflect.decorate === 'function') r = Reflect.decorate(decorators, target, key, desc);
  else for (var i = decorators.length - 1; i >= 0; i--) if (d = decorators[i]) r = (c < 3 ? d(r) : c > 3 ? d(target, key, r) : d(target, key)) || r;
  return c > 3 && r && Object.defineProperty(target, key, r), r;
};
var __metadata = function (k, v) {
  if (typeof Reflect === 'object' && typeof Reflect.metadata === 'function') return Reflect.metadata(k, v);
};`;

const fieldsOf = (bean) => bean.needs.map((_, index) => `d${index}`);

/** The constructor's parameters are named after their beans, which is how Awilix finds them. */
function plainClass(bean) {
  const { name, needs, byField, members = '' } = bean;
  const fields = fieldsOf(bean).map((field) => `${field}; `);
  const assignments = needs.map((need, index) => `this.d${index} = the${need}; `).join('');
  const parameters = needs.map((need) => `the${need}`).join(', ');
  const constructor = byField || needs.length === 0 ? '' : `constructor(${parameters}) { ${assignments}} `;
  return `let ${name} = class ${name} { ${fields.join('')}${constructor}${members}};`;
}

function decorateMethod(className, method, decorators) {
  return `__decorate([${decorators.join(', ')}], ${className}.prototype, '${method}', null);`;
}

/** `onField(need)` gives the decorator of an injected field. */
function decoratedClass(bean, decorators, onField) {
  const { name, needs, byField, methodDecorators = {} } = bean;
  const injectField = (need, index) =>
    `__decorate([${onField(need)}, __metadata('design:type', ${need})], ${name}.prototype, 'd${index}', void 0);`;
  const types = byField || needs.length === 0 ? [] : [`__metadata('design:paramtypes', [${needs.join(', ')}])`];
  return [
    plainClass(bean),
    ...(byField ? needs.map(injectField) : []),
    ...Object.entries(methodDecorators).map(([method, list]) => decorateMethod(name, method, list)),
    `${name} = __decorate([${[...decorators, ...types].join(', ')}], ${name});`,
  ].join('\n');
}

/** The statements that make a bean by hand and return it. `get(need)` gives the expression for a dependency. */
function factoryBody({ name, needs, byField }, get) {
  if (!byField) return `return new ${name}(${needs.map(get).join(', ')});`;
  const assignments = needs.map((need, index) => `bean.d${index} = ${get(need)}; `).join('');
  return `const bean = new ${name}(); ${assignments}return bean;`;
}

module.exports = { HELPERS, decoratedClass, factoryBody, fieldsOf, plainClass };
