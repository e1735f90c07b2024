const { atMost, faster, level } = require('../harness/goals');
const { SHAPES, graph } = require('../workloads/graphs');
const { creationProgram, forLibraries, singletonProgram } = require('../workloads/lookups');

const creating = (beans, libraries) => forLibraries((library) => creationProgram(library, beans), libraries);

const tree = graph('Tree', 'prototype', SHAPES.treeOf10);

module.exports = [
  {
    id: 'singleton',
    title: 'Singleton lookup, rotating over 20 keys',
    programs: forLibraries((library) => singletonProgram(library, graph('Service', 'singleton', SHAPES.unrelated(20)))),
    goals: [atMost(1.5), faster(1.5)],
  },
  {
    id: 'prototype',
    title: 'Prototype with no dependencies',
    programs: creating(graph('Plain', 'prototype', SHAPES.single)),
    goals: [atMost(3.5), faster(1.5)],
  },
  {
    id: 'tree',
    title: 'Tree of 10 prototypes, by constructor',
    programs: creating(tree),
    goals: [atMost(2), faster(4)],
  },
  {
    id: 'field-tree',
    title: 'Tree of 10 prototypes, by field',
    programs: creating(graph('Tree', 'prototype', SHAPES.treeOf10, true)),
    goals: [atMost(2), faster(3)],
  },
  {
    id: 'no-codegen',
    title: 'The constructor tree, with code generation forbidden',
    nodeFlags: ['--disallow-code-generation-from-strings'],
    // Deepkit cannot run without it.
    programs: creating(tree, ['hand-written', 'beanery', 'inversify', 'inferdi', 'tsyringe', 'awilix', 'nestjs']),
    goals: [atMost(10), level()],
    isCharted: false,
  },
  {
    id: 'scope',
    title: 'Open a scope, get a graph of 5, close it',
    programs: creating(graph('Scoped', 'request', SHAPES.graphOf5)),
    goals: [atMost(8), level({ only: 'deepkit' }), faster(3, { except: 'deepkit' })],
  },
].map((row) => ({ unit: 'ns', isCharted: true, ...row }));
