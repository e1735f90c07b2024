const { setTimeout: sleep } = require('node:timers/promises');
const { atMost, level } = require('../harness/goals');
const { check, timeOnce } = require('../harness/measure');
const { range } = require('../workloads/graphs');

const WAIT_MS = 100;

/** Async factories in layers. Each one needs every bean of the layer before. */
function factoriesOf(layers, width) {
  const namesIn = (layer) => range(layer < 0 ? 0 : width).map((index) => `bean${layer}_${index}`);
  const make = async (...needs) => sleep(WAIT_MS, { needs });
  return range(layers).flatMap((layer) => namesIn(layer).map((name) => ({ name, make, inject: namesIn(layer - 1) })));
}

function startWithBeanery({ GenericApplicationContext }, factories) {
  const context = new GenericApplicationContext({ concurrentStart: true });
  for (const { name, make, inject } of factories) context.registerBean(name, make, { inject });
  return context.refreshAsync().then(() => (name) => context.getBean(name));
}

async function startWithNest({ NestFactory }, { Module }, factories) {
  class AppModule {}
  Module({ providers: factories.map(({ name, make, inject }) => ({ provide: name, useFactory: make, inject })) })(
    AppModule,
  );
  const context = await NestFactory.createApplicationContext(AppModule, { logger: false });
  return (name) => context.get(name);
}

function rowFor(id, title, layers, width) {
  const factories = factoriesOf(layers, width);
  const verify = (lookUp) => {
    const isWired = ({ name, inject }) => inject.every((need, index) => lookUp(name).needs[index] === lookUp(need));
    check(factories.every(isWired), 'each bean to hold the layer before');
  };
  return {
    id,
    title,
    unit: 'ms',
    measure: {
      beanery() {
        const beanery = require('beanery');
        return timeOnce(() => startWithBeanery(beanery, factories), verify);
      },
      nestjs() {
        require('reflect-metadata');
        const [core, common] = [require('@nestjs/core'), require('@nestjs/common')];
        return timeOnce(() => startWithNest(core, common, factories), verify);
      },
      'the critical path': () => layers * WAIT_MS,
    },
    goals: [level({ only: 'nestjs' }), atMost(1.2, 'the critical path')],
  };
}

module.exports = [
  rowFor('async-start', 'Start 8 independent async factories of 100 ms', 1, 8),
  rowFor('async-layers', 'Start 5 layers of 10 such factories', 5, 10),
];
