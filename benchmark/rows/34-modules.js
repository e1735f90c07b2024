const { atMost } = require('../harness/goals');
const { importMeasure } = require('../harness/runner');
const { beanery } = require('../libraries');
const { decoratedClass } = require('../libraries/emit');
const { range } = require('../workloads/graphs');

const GROUPS = 1000;
const BEANS_PER_GROUP = 10;

/** Each bean needs the one before it, and the first of a group needs the last of an earlier group. */
function groupOf(group) {
  const nameOf = (owner, index) => `Bean${owner}_${index}`;
  return range(BEANS_PER_GROUP).map((index) => ({
    name: nameOf(group, index),
    scope: 'singleton',
    needs: index > 0 ? [nameOf(group, index - 1)] : group > 0 ? [nameOf(group >> 1, BEANS_PER_GROUP - 1)] : [],
  }));
}

function moduleOf(beans, index) {
  const names = beans.map(({ name }) => name);
  const decorators = [`beanery.Configuration({ exports: [${names.at(-1)}] })`, `beanery.Import(${names})`];
  return decoratedClass({ name: `Module${index}`, needs: [] }, decorators);
}

function starting(hasModules) {
  const groups = range(GROUPS).map(groupOf);
  const entries = hasModules ? groups.map((_, index) => `Module${index}`) : groups.flat().map(({ name }) => name);
  return () => `'use strict';
${importMeasure('check', 'cpuTime', 'report')}
${beanery.imports}
${groups.flat().map(beanery.declare).join('\n')}
${hasModules ? groups.map(moduleOf).join('\n') : ''}
const entries = [${entries}];
${beanery.start}
const exported = [${groups.map((beans) => beans.at(-1).name)}].map((key) => container.getBean(key));
check(exported.every((bean) => bean.d0 !== undefined), 'each exported bean to hold the one that it needs');
check(container.containsBean('bean0_0') === ${!hasModules}, 'only modules to hide beans');
report(cpuTime());`;
}

module.exports = [
  {
    id: 'modules',
    title: 'A fresh process that starts 1,000 modules of 10 beans',
    unit: 'ms',
    timesWholeProcess: true,
    programs: { beanery: starting(true), '10,000 plain beans': starting(false) },
    goals: [atMost(1.2, '10,000 plain beans')],
  },
];
