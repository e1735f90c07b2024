const { level } = require('../harness/goals');
const { importMeasure } = require('../harness/runner');
const { SHAPES, graph } = require('../workloads/graphs');
const { forLibraries } = require('../workloads/lookups');

/** V8 is still optimising after the usual warm-up, in which only some dozens of contexts fit. */
const WARM_UP_CONTEXTS = 300;

const beans = graph('Bean', 'singleton', SHAPES.layered(100));

function program(library) {
  return `'use strict';
${importMeasure('check', 'report', 'timeOperation')}
${library.imports}
${beans.map(library.declare).join('\n')}
const entries = [${beans.map(library.entry).join(', ')}];
const keys = [${beans.map(({ name }) => library.key(name))}];
async function operation() {
  ${library.start}
  const beans = keys.map((key) => ${library.lookUp('key')});
  ${library.close}
  return beans;
}
let previous;
function verify(beans) {
  check(new Set(beans).size === 100 && beans[99].d0 === beans[49] && beans[0] !== previous, '100 new, wired beans');
  previous = beans[0];
}
(async () => {
  for (let count = 0; count < ${WARM_UP_CONTEXTS}; count++) await operation();
  report((await timeOperation(operation, verify)) / 1000);
})();`;
}

module.exports = {
  id: 'short-lived',
  title: 'Create, use and close a context of 100 beans, warm',
  unit: 'µs',
  programs: forLibraries(program, ['beanery', 'inversify', 'awilix', 'nestjs']),
  goals: [level({ only: 'inversify' })],
};
