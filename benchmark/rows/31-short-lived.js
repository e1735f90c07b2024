const { level } = require('../harness/goals');
const { importMeasure } = require('../harness/runner');
const { SHAPES, graph } = require('../workloads/graphs');
const { forLibraries } = require('../workloads/lookups');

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
timeOperation(operation, verify).then((nanoseconds) => report(nanoseconds / 1000));`;
}

module.exports = {
  id: 'short-lived',
  title: 'Create, use and close a context of 100 beans, warm',
  unit: 'µs',
  rounds: 7,
  programs: forLibraries(program, ['beanery', 'inversify', 'awilix', 'nestjs']),
  goals: [level({ only: 'inversify' })],
};
