// One service with a transactional method, under each library.
require('reflect-metadata');

function decorateMethod(type, name, decorator) {
  const descriptor = Object.getOwnPropertyDescriptor(type.prototype, name);
  Object.defineProperty(type.prototype, name, decorator(type.prototype, name, descriptor) ?? descriptor);
}

/** Gives a function that runs `work(client, argument)` as the body of a `@Transactional` method. */
function withBeanery(adapter, work) {
  const { GenericApplicationContext } = require('beanery');
  const { Transactional, TransactionManager } = require('beanery/tx');
  const manager = new TransactionManager(adapter);
  class Service {
    async run(argument) {
      return work(manager.client, argument);
    }
  }
  decorateMethod(Service, 'run', Transactional());
  const context = new GenericApplicationContext();
  context.registerSingleton('transactions', manager);
  context.register(Service);
  context.refresh();
  const service = context.getBean(Service);
  return (argument) => service.run(argument);
}

/** The same on NestJS. */
async function withNest(adapter, work) {
  const { Module } = require('@nestjs/common');
  const { NestFactory } = require('@nestjs/core');
  const { ClsPluginTransactional, Transactional, TransactionHost } = require('@nestjs-cls/transactional');
  const { ClsModule } = require('nestjs-cls');
  class Service {
    async run(argument) {
      return work(host.tx, argument);
    }
  }
  decorateMethod(Service, 'run', Transactional());
  class App {}
  Module({
    imports: [ClsModule.forRoot({ plugins: [new ClsPluginTransactional({ adapter })] })],
    providers: [Service],
  })(App);
  const context = await NestFactory.createApplicationContext(App, { logger: false });
  const host = context.get(TransactionHost);
  const service = context.get(Service);
  return (argument) => service.run(argument);
}

/** An adapter for NestJS, from a function that runs its callback between a begin and a commit. */
function nestAdapter(connection, transact) {
  return {
    connection,
    optionsFactory: () => ({
      getFallbackInstance: () => connection,
      wrapWithTransaction: (_options, work, setClient) =>
        transact((client) => {
          setClient(client);
          return work();
        }),
    }),
  };
}

/** An adapter for Beanery whose every step is `step`. */
function idleAdapter(step) {
  const transaction = { connection: {}, execute: step, commit: step, rollback: step };
  return { begin: () => step(transaction), createClient: () => ({}) };
}

module.exports = { decorateMethod, idleAdapter, nestAdapter, withBeanery, withNest };
