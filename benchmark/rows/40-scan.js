const { mkdirSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { atMost } = require('../harness/goals');
const { check, timeOnce } = require('../harness/measure');
const { beanery } = require('../libraries');
const { SHAPES, graph } = require('../workloads/graphs');

const FOLDERS = 50;
const beans = graph('Service', 'singleton', SHAPES.layered(1000));

const fileOf = (name) => `feature-${Number(/\d+/.exec(name)) % FOLDERS}/${name.toLowerCase()}.js`;

function prepare(folder) {
  for (const bean of beans) {
    const file = path.join(folder, 'app', fileOf(bean.name));
    const imports = bean.needs.map((need) => `const { ${need} } = require('../${fileOf(need)}');`);
    const lines = ["'use strict';", beanery.imports, ...imports, beanery.declare(bean)];
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, [...lines, `exports.${bean.name} = ${bean.name};`].join('\n'));
  }
}

/** Both contestants start a context; they differ in how it comes by the classes. */
function timeStart(sourceOf) {
  const { AnnotationConfigApplicationContext } = require('beanery');
  return timeOnce(
    () => new AnnotationConfigApplicationContext(sourceOf()),
    (context) => {
      const isWired = ({ name, needs }) => context.getBean(name.toLowerCase()).d0?.constructor.name === needs[0];
      check(beans.every(isWired), 'a wired bean from each file');
    },
  );
}

module.exports = {
  id: 'scan',
  title: 'Scan and start 1,000 files',
  unit: 'ms',
  rounds: 9,
  prepare,
  measure: {
    beanery: (folder) => timeStart(() => path.join(folder, 'app')),
    'requiring and starting them': (folder) => {
      const files = beans.map(({ name }) => [name, path.join(folder, 'app', fileOf(name))]);
      return timeStart(() => files.map(([name, file]) => require(file)[name]));
    },
  },
  goals: [atMost(1.3, 'requiring and starting them')],
};
