// Prints how many of the objects that a scenario has let go of are still alive after a collection.
const { setTimeout: sleep } = require('node:timers/promises');
const beanery = require('../../../../dist/beanery');

const COUNT = 200;
const onMethod = (decorator, type, name) =>
  decorator(type.prototype, name, Object.getOwnPropertyDescriptor(type.prototype, name));

function running(...sources) {
  const context = new beanery.GenericApplicationContext();
  context.register(...sources);
  context.refresh();
  return context;
}

/** Each scenario passes what should be freed to `watch`, and returns what stays in use. */
const scenarios = {
  async 'decorated classes'(watch) {
    for (let index = 0; index < COUNT; index++) {
      class Service {
        context() {
          return context;
        }
      }
      beanery.Service()(Service);
      const context = running(Service);
      await context.close();
      watch(context);
    }
  },

  'scopes of a job that starts its successor'(watch) {
    const context = running();
    return new Promise((resolve) => {
      let count = 0;
      const poll = () =>
        context.runInScope((scope) => {
          watch(scope);
          if (++count < COUNT) setImmediate(poll);
          else resolve(setInterval(() => {}, 1000).unref());
        });
      poll();
    });
  },

  'removed listeners'(watch) {
    class Tick {}
    class Plugin {
      hear() {}
    }
    onMethod(beanery.EventListener(Tick), Plugin, 'hear');
    const context = running();
    for (let index = 0; index < COUNT; index++) {
      context.registerBean(Plugin, { name: 'plugin' });
      context.publishEvent(new Tick());
      watch(context.getBean('plugin'));
      context.getBeanFactory().removeBeanDefinition('plugin');
    }
    context.publishEvent(new Tick());
    return context;
  },

  'autowired objects'(watch) {
    const context = running();
    for (let index = 0; index < COUNT; index++) watch(context.getBeanFactory().autowireBean({}));
    return context;
  },

  async 'closed children'(watch) {
    const parent = running();
    for (let index = 0; index < COUNT; index++) {
      const child = new beanery.GenericApplicationContext({ parent });
      child.registerBean('job', () => ({ close() {} }), { scope: 'request' });
      child.refresh();
      child.openScope().getBean('job');
      await child.close();
      watch(child);
    }
    return parent;
  },
};

async function main() {
  const survivors = {};
  for (const [name, scenario] of Object.entries(scenarios)) {
    const watched = [];
    await sleep(0);
    globalThis.inUse = await scenario((object) => watched.push(new WeakRef(object)));
    await sleep(1);
    globalThis.gc();
    survivors[name] = { watched: watched.length, alive: watched.filter((each) => each.deref()).length };
  }
  console.log(JSON.stringify(survivors));
}

void main();
