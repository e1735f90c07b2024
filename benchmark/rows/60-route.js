const { fork } = require('node:child_process');
const { once } = require('node:events');
const { createServer } = require('node:http');
const { throughputOf } = require('../harness/goals');
const { median, timeOnce } = require('../harness/measure');

const BATCH = 1000;
const WARM_UP_BATCHES = 10;
const BATCHES = 15;

class CurrentUser {
  constructor(request) {
    this.name = request.headers['x-user'];
  }
}

class Greeter {
  constructor(user) {
    this.user = user;
  }

  /** The user is read after an `await`, as it would be after a query. */
  async greet() {
    await undefined;
    return { greeting: `Hello, ${this.user.name}` };
  }
}

/** Each serves `greet(request)`, in a request scope if it is given a context. */
const HOSTS = {
  Express(greet, context) {
    const app = require('express')();
    if (context) app.use(require('beanery/web').requestScope(context));
    return createServer(app.get('/greeting', async (request, response) => response.json(await greet(request))));
  },
  async Fastify(greet, context) {
    const app = require('fastify')();
    if (context) app.register(require('beanery/web').fastifyRequestScope(context));
    await app.get('/greeting', (request) => greet(request.raw)).ready();
    return app.server;
  },
};

function withBeanery(host) {
  const { AnnotationConfigApplicationContext, Component, RequestScope } = require('beanery');
  const { HttpRequest } = require('beanery/web');
  for (const decorator of [Component({ inject: [HttpRequest] }), RequestScope]) decorator(CurrentUser);
  Component({ inject: [CurrentUser] })(Greeter);
  const context = new AnnotationConfigApplicationContext(CurrentUser, Greeter);
  const greeter = context.getBean(Greeter);
  return host(() => greeter.greet(), context);
}

const byHand = (host) => host((request) => new Greeter(new CurrentUser(request)).greet());

/** Microseconds a request, with the server kept busy. */
async function timeRequests(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const load = fork(require.resolve('../workloads/http-load'), [server.address().port], { execArgv: [] });
  // The load checks each answer, and ends at the first wrong one.
  load.on('exit', (code) => code === 0 || process.exit(1));
  const sendBatch = () => load.send(BATCH) && once(load, 'message');
  const samples = [];
  while (samples.length < WARM_UP_BATCHES + BATCHES) samples.push(await timeOnce(sendBatch, () => undefined));
  load.disconnect();
  server.close();
  return (median(samples.slice(WARM_UP_BATCHES)) / BATCH) * 1000;
}

module.exports = Object.entries(HOSTS).map(([name, host]) => ({
  id: `${name.toLowerCase()}-route`,
  title: `A request to a route with a request-scoped user, on ${name}`,
  unit: 'µs',
  measure: {
    beanery: async () => timeRequests(await withBeanery(host)),
    'hand-written': async () => timeRequests(await byHand(host)),
  },
  goals: [throughputOf(90)],
}));
