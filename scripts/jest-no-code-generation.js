const vm = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');

/**
 * A realm in which V8 refuses `eval` and `new Function`. Node applies `--disallow-code-generation-from-strings` to its
 * main realm only, and jest has no option for the realms that it makes.
 */
module.exports = class NoCodeGenerationEnvironment extends TestEnvironment {
  constructor(...args) {
    const { createContext } = vm;
    vm.createContext = (globals) => createContext(globals, { codeGeneration: { strings: false } });
    try {
      super(...args);
    } finally {
      vm.createContext = createContext;
    }
  }
};
