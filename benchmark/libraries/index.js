/**
 * Each library is described by the source text that its users would write, or their compiler would emit:
 *
 * - `imports`: the top of a file that declares beans.
 * - `declare(bean)`: one class.
 * - `entry(bean)`: what the file exports about that class, for `start`.
 * - `start`: statements that turn the array `entries` into `container`.
 * - `key(name)`: what the bean is asked for by.
 * - `lookUp(key)`: the expression for a singleton; `create(name)`, for a prototype.
 * - `inScope(name)`: statements that open a scope, get the bean, close the scope and return the bean.
 */
const defaults = {
  entry: ({ name }) => name,
  key: (name) => name,
  create(name) {
    return this.lookUp(this.key(name));
  },
};

const NAMES = ['hand-written', 'beanery', 'inversify', 'inferdi', 'deepkit', 'tsyringe', 'awilix', 'nestjs'];

module.exports = Object.fromEntries(NAMES.map((name) => [name, { ...defaults, ...require(`./${name}`) }]));
