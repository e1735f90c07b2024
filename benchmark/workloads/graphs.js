// The beans that the rows are made of, and the check that a container has wired them as described.
const { check } = require('../harness/measure');

const range = (length) => Array.from({ length }, (_, index) => index);

/** `shape[index]` lists the earlier beans that bean `index` needs. The last bean is the root. */
function graph(prefix, scope, shape, byField = false) {
  return shape.map((needs, index) => ({
    name: `${prefix}${index}`,
    scope,
    needs: needs.map((need) => `${prefix}${need}`),
    byField,
  }));
}

const SHAPES = {
  single: [[]],
  treeOf10: [[], [], [], [], [], [], [0, 1], [2, 3], [4, 5], [6, 7, 8]],
  /** Two beans share the first, so a scope that does not remember it is found out. */
  graphOf5: [[], [0], [0], [], [1, 2, 3]],
  unrelated: (size) => range(size).map(() => []),
  /** Each needs two earlier ones, and no path is long. */
  layered: (size) => range(size).map((index) => (index < 2 ? [] : [index >> 1, (index >> 1) - 1])),
};

/** 100 beans, of every kind that the rows use. */
const OTHER_BEANS = [
  ...graph('OtherSingleton', 'singleton', SHAPES.layered(30)),
  ...range(5).flatMap((copy) => [
    ...graph(`OtherPrototype${copy}_`, 'prototype', SHAPES.graphOf5),
    ...graph(`OtherByField${copy}_`, 'prototype', [[], [], [0], [1, 2]], true),
    ...graph(`OtherScoped${copy}_`, 'request', SHAPES.graphOf5),
  ]),
];

/** Returns a check that a result is the whole of `beans`: one instance of each, and none from the last result. */
function freshGraphCheck(beans) {
  const byName = new Map(beans.map((bean) => [bean.name, bean]));
  let previous = new Set();
  return (root) => {
    const found = new Set();
    for (const pending = [[root, beans.at(-1).name]]; pending.length > 0;) {
      const [instance, name] = pending.pop();
      check(instance?.constructor.name === name && !previous.has(instance), `a new ${name}`);
      found.add(instance);
      pending.push(...byName.get(name).needs.map((need, index) => [instance[`d${index}`], need]));
    }
    check(found.size === beans.length, `${beans.length} instances`);
    previous = found;
  };
}

module.exports = { OTHER_BEANS, SHAPES, freshGraphCheck, graph, range };
