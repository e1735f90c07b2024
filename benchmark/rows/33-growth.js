// Work whose time must grow no faster than its input.
const { atMost } = require('../harness/goals');
const { check, timeOnce } = require('../harness/measure');
const { range } = require('../workloads/graphs');

const SIZE = 1000;

const classNamed = (name) =>
  ({
    [name]: class {
      work() {
        return 1;
      }
    },
  })[name];

function withMethodDecorator(decorator, type, method) {
  decorator(type.prototype, method, Object.getOwnPropertyDescriptor(type.prototype, method));
  return type;
}

/** Each workload declares its classes, and returns the work to time. That returns how many of them did their part. */
const WORKLOADS = {
  qualifiers: {
    title: 'Start with 10,000 qualified beans of one token, and a user of each',
    declare({ GenericApplicationContext, qualified, token }, size) {
      const Key = token('Key');
      return () => {
        const context = new GenericApplicationContext();
        for (const index of range(size)) {
          context.registerBean(Key, () => ({ index }), { qualifier: `q${index}` });
          context.registerBean(`user${index}`, (bean) => ({ bean }), { inject: [qualified(Key, `q${index}`)] });
        }
        context.refresh();
        return range(size).filter((index) => context.getBean(`user${index}`).bean.index === index).length;
      };
    },
  },
  ambiguous: {
    title: 'Validate 10,000 beans of one token, and as many ambiguous users',
    declare({ GenericApplicationContext, token }, size) {
      const Key = token('Key');
      return () => {
        const context = new GenericApplicationContext();
        for (const index of range(size)) {
          context.registerBean(Key, () => ({}));
          context.registerBean(`user${index}`, () => ({}), { inject: [Key] });
        }
        return context.validate().length;
      };
    },
  },
  listeners: {
    title: 'Start 10,000 listeners, and publish an event of its own to each',
    declare({ EventListener, GenericApplicationContext }, size) {
      const events = range(size).map((index) => classNamed(`Event${index}`));
      let heard = 0;
      const listeners = events.map((type, index) => {
        const listener = classNamed(`Listener${index}`);
        listener.prototype.work = () => void heard++;
        return withMethodDecorator(EventListener(type), listener, 'work');
      });
      return () => {
        const context = new GenericApplicationContext(listeners);
        for (const Event of events) context.publishEvent(new Event());
        return heard;
      };
    },
  },
  late: {
    title: 'Add 10,000 advised beans to a running context, with a lookup and an event after each',
    declare({ Around, Aspect, GenericApplicationContext }, size) {
      class Doubling {
        double(call) {
          return 2 * call.proceed();
        }
      }
      Aspect()(withMethodDecorator(Around('execution(* work(..))'), Doubling, 'double'));
      const context = new GenericApplicationContext(Doubling, classNamed('First'));
      const types = range(size).map((index) => classNamed(`Late${index}`));
      return () =>
        types.filter((type) => {
          context.registerBean(type);
          context.publishEvent(new Date());
          return context.getBean(type).work() === 2;
        }).length;
    },
  },
};

module.exports = Object.entries(WORKLOADS).map(([id, { title, declare }]) => {
  const ofSize = (size) => () => {
    // A small run comes first, so that the compiler's warm-up does not hide how the rest grows.
    declare(require('beanery'), SIZE)();
    return timeOnce(declare(require('beanery'), size), (count) => check(count === size, `${size} of them`));
  };
  return {
    id,
    title,
    unit: 'ms',
    rounds: 3,
    measure: { beanery: ofSize(10 * SIZE), '1,000 of them': ofSize(SIZE) },
    goals: [atMost(15, '1,000 of them')],
  };
});
