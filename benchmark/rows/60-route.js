const { AsyncLocalStorage } = require('node:async_hooks');
const { fork } = require('node:child_process');
const { once } = require('node:events');
const { createServer } = require('node:http');
const { throughputOf } = require('../harness/goals');
const { median, timeOnce } = require('../harness/measure');

const BATCH = 1000;
const WARM_UP_BATCHES = 10;
const BATCHES = 11;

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

/** Each serves `greet(request)`, behind a middleware or a plugin if it is given one. */
function onExpress(greet, middleware) {
  const app = require('express')();
  if (middleware) app.use(middleware);
  return createServer(app.get('/greeting', async (request, response) => response.json(await greet(request))));
}

async function onFastify(greet, plugin) {
  const app = require('fastify')();
  if (plugin) app.register(plugin);
  await app.get('/greeting', (request) => greet(request.raw)).ready();
  return app.server;
}

function withBeanery(host, scopeName) {
  const { AnnotationConfigApplicationContext, Component, RequestScope } = require('beanery');
  const web = require('beanery/web');
  for (const decorator of [Component({ inject: [web.HttpRequest] }), RequestScope]) decorator(CurrentUser);
  Component({ inject: [CurrentUser] })(Greeter);
  const context = new AnnotationConfigApplicationContext(CurrentUser, Greeter);
  const greeter = context.getBean(Greeter);
  return host(() => greeter.greet(), web[scopeName](context));
}

const greetByHand = (request) => new Greeter(new CurrentUser(request)).greet();

/** What `requestScope` does to Express's objects speeds Express itself up. This shows by how much. */
function makeDictionaries(request, response, next) {
  delete request.res;
  delete response.req;
  request.res = response;
  response.req = request;
  next();
}

/** The least that anything pays for finding the user without being passed it. */
function withBareStorage() {
  const storage = new AsyncLocalStorage();
  const greeter = new Greeter({
    get name() {
      return storage.getStore().name;
    },
  });
  return onFastify((request) => storage.run(new CurrentUser(request), () => greeter.greet()));
}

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

function rowFor(host, baseline, servers) {
  const contestant = ([name, create]) => [name, async () => timeRequests(await create())];
  return {
    id: `${host.toLowerCase()}-route`,
    title: `A request to a route with a request-scoped user, on ${host}`,
    unit: 'µs',
    rounds: 5,
    measure: Object.fromEntries(Object.entries(servers).map(contestant)),
    goals: [throughputOf(90, baseline)],
  };
}

module.exports = [
  // Against plain hand-written code, what `requestScope` does for Express itself would hide what the scope costs.
  rowFor('Express', 'tuned hand-written', {
    beanery: () => withBeanery(onExpress, 'requestScope'),
    'hand-written': () => onExpress(greetByHand),
    'tuned hand-written': () => onExpress(greetByHand, makeDictionaries),
  }),
  rowFor('Fastify', 'hand-written', {
    beanery: () => withBeanery(onFastify, 'fastifyRequestScope'),
    'hand-written': () => onFastify(greetByHand),
    'bare storage': withBareStorage,
  }),
];
