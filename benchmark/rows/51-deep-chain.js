const { atMost } = require('../harness/goals');
const { check, timeOnce } = require('../harness/measure');
const { range } = require('../workloads/graphs');

const SIZE = 10_000;

/** Times starting `SIZE` beans in chains of `depth`, and getting each chain. Dependents are registered first. */
function timeChains(scope, depth) {
  const { AnnotationConfigApplicationContext, Component, Scope } = require('beanery');
  const types = [];
  for (const index of range(SIZE)) {
    const type = class {
      // Without a default, the end of each chain is warned of, and the row would time the warnings.
      constructor(next = undefined) {
        this.next = next;
      }
    };
    Component({ name: `link${index}`, inject: index % depth === 0 ? [] : [types.at(-1)] })(type);
    Scope(scope)(type);
    types.push(type);
  }
  const heads = types.filter((_, index) => index % depth === depth - 1);

  function start() {
    const context = new AnnotationConfigApplicationContext(types.toReversed());
    return heads.map((head) => context.getBean(head));
  }

  function verify(chains) {
    const links = [];
    for (let link of chains.toReversed()) for (; link !== undefined; link = link.next) links.push(link);
    const isInPlace = (type, index) => links[SIZE - 1 - index] instanceof type;
    check(types.every(isInPlace), 'every link in its place');
  }

  return timeOnce(start, verify);
}

module.exports = ['singleton', 'prototype'].map((scope) => ({
  id: `deep-${scope}s`,
  title: `Start and get a chain of ${scope}s 10,000 deep`,
  unit: 'ms',
  rounds: 5,
  measure: { beanery: () => timeChains(scope, SIZE), '1,000 chains of 10': () => timeChains(scope, 10) },
  goals: [atMost(1.5, '1,000 chains of 10')],
}));
