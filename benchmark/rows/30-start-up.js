const { atMost, faster, under } = require('../harness/goals');
const { importMeasure } = require('../harness/runner');
const { beanery } = require('../libraries');
const { decoratedClass } = require('../libraries/emit');
const { range } = require('../workloads/graphs');
const { forLibraries } = require('../workloads/lookups');
const { singletons, startUpProgram } = require('../workloads/start-up');

// Deepkit is left out: it has not built an injector of this size after two minutes.
const STARTERS = ['hand-written', 'beanery', 'inversify', 'inferdi', 'tsyringe', 'awilix', 'nestjs'];

const starting = (size, figure) => (library, folder) =>
  startUpProgram(library, folder, { files: singletons(size), figure });

const importing = (statements, name) => () => `${importMeasure('check', 'report', 'timeOnce')}
timeOnce(() => { ${statements} }, (library) => check('${name}' in library, 'its exports')).then(report);`;

/** Each aspect advises one method of a tenth of the beans, so every bean is woven. */
function withAspects(count) {
  const aspects = range(count).map((index) => ({
    name: `Doubling${index}`,
    needs: [],
    members: 'double(call) { return 2 * call.proceed(); } ',
    methodDecorators: { double: [`beanery.Around('execution(* Bean${index}_*.work(..))')`] },
  }));
  const declare = (aspect) => `${decoratedClass(aspect, ['beanery.Aspect()'])}\nentries.push(${aspect.name});`;
  return (folder) =>
    startUpProgram(beanery, folder, {
      files: singletons(10_000, { members: 'work() { return 1; } rest() { return 1; } ' }),
      figure: 'work',
      aspects: aspects.map(declare).join('\n'),
      verify: `check(beans.every((bean) => bean.work() === ${count > 0 ? 2 : 1}), 'one advice on each bean');`,
    });
}

function growthOf(figure) {
  const ofSize = (size) => (folder) => starting(size, figure)(beanery, folder);
  return {
    programs: { beanery: ofSize(100_000), '10,000 singletons': ofSize(10_000) },
    goals: [atMost(12, '10,000 singletons')],
  };
}

module.exports = [
  {
    id: 'start',
    title: 'A fresh process that starts 10,000 singletons',
    unit: 'ms',
    timesWholeProcess: true,
    programs: forLibraries(starting(10_000, 'process'), STARTERS),
    goals: [atMost(1.3, 'tsyringe'), faster(1, { only: 'inversify' }), faster(1, { only: 'awilix' })],
    isCharted: true,
    alsoCharted: 'nestjs',
  },
  {
    id: 'memory',
    title: 'Peak memory of that process',
    unit: 'MB',
    rounds: 1,
    programs: forLibraries(starting(10_000, 'megabytes'), STARTERS),
    goals: [atMost(1.5)],
  },
  {
    id: 'heap',
    title: 'Heap that a started singleton keeps, with its class',
    unit: 'kB',
    rounds: 1,
    nodeFlags: ['--expose-gc'],
    programs: forLibraries(starting(10_000, 'heapPerBean'), STARTERS),
    goals: [under(3.5, 'kB')],
  },
  {
    id: 'import',
    title: 'Import the library',
    unit: 'ms',
    rounds: 15,
    programs: {
      beanery: importing("return require('beanery');", 'Component'),
      tsyringe: importing("require('reflect-metadata'); return require('tsyringe');", 'container'),
    },
    goals: [atMost(1.2, 'tsyringe')],
  },
  {
    id: 'aspects-start',
    title: 'Define and start 10,000 beans, all woven, with ten aspects',
    unit: 'ms',
    programs: { beanery: withAspects(10), 'no aspects': withAspects(0) },
    goals: [atMost(1.5, 'no aspects')],
  },
  { id: 'growth', title: 'Define and start 100,000 singletons', unit: 'ms', rounds: 3, ...growthOf('work') },
  {
    id: 'memory-growth',
    title: 'Heap that 100,000 started singletons keep',
    unit: 'MB',
    rounds: 1,
    nodeFlags: ['--expose-gc'],
    ...growthOf('heap'),
  },
];
