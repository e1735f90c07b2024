const { under } = require('../harness/goals');
const { check } = require('../harness/measure');

async function heapGrowth() {
  const { AnnotationConfigApplicationContext, Component, RequestScope } = require('beanery');
  let destroyed = 0;
  class Connection {
    [Symbol.dispose]() {
      destroyed++;
    }
  }
  class Handler {
    constructor(connection) {
      this.connection = connection;
    }
  }
  for (const decorator of [Component, RequestScope]) decorator(Connection);
  for (const decorator of [Component({ inject: [Connection] }), RequestScope]) decorator(Handler);
  const context = new AnnotationConfigApplicationContext(Connection, Handler);

  async function heapAfter(scopes) {
    destroyed = 0;
    for (let index = 0; index < scopes; index++) {
      const scope = context.openScope();
      check(scope.getBean(Handler).connection instanceof Connection, 'a wired handler');
      await scope.close();
    }
    check(destroyed === scopes, 'every connection to be destroyed');
    globalThis.gc();
    return process.memoryUsage().heapUsed / 2 ** 20;
  }

  const before = await heapAfter(20_000);
  const after = await heapAfter(1_000_000);
  // Closed last, so that whatever the context holds is still counted.
  await context.close();
  return after - before;
}

module.exports = {
  id: 'scope-heap',
  title: 'Heap growth over a million scopes, opened and closed',
  unit: 'MB',
  rounds: 1,
  nodeFlags: ['--expose-gc'],
  measure: { beanery: heapGrowth },
  goals: [under(1, 'MB')],
};
