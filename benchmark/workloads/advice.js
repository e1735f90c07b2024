// Programs that time a call to one bean, after calls to 100 others that have the same advice.
// Every advice counts its calls and goes on to the method.
const { importMeasure } = require('../harness/runner');
const { beanery, nestjs } = require('../libraries');
const { decoratedClass, plainClass } = require('../libraries/emit');
const { range } = require('./graphs');

const OTHERS = 100;

function dialect({ advices, isAsync = false }) {
  const [modifier, wait] = isAsync ? ['async ', 'await '] : ['', ''];
  const beans = range(OTHERS + 1).map((index) => ({
    name: `Service${index}`,
    scope: 'singleton',
    needs: [],
    members: `step = 1; ${modifier}work(value) { return value + this.step; } rest(value) { return value + this.step; } `,
  }));
  const adviceBody = (call) => `{ counter.calls++; return ${wait}${call}; }`;
  return { beans, layers: range(advices), modifier, adviceBody };
}

/** A subclass for each advice. */
function handWritten({ beans, layers, modifier, adviceBody }) {
  const override = `${modifier}work(value) ${adviceBody('super.work(value)')}`;
  const advised = ({ name }) => layers.reduce((base) => `(class extends ${base} { ${override} })`, name);
  return `${beans.map(plainClass).join('\n')}
const services = [${beans.map((bean) => `new ${advised(bean)}()`).join(',\n')}];`;
}

function withBeanery({ beans, layers, modifier, adviceBody }) {
  const aspects = layers.map((layer) => ({
    name: `Counting${layer}`,
    needs: [],
    members: `${modifier}count(call) ${adviceBody('call.proceed()')} `,
    methodDecorators: { count: ["beanery.Around('execution(* Service*.work(..))')"] },
  }));
  return `${beanery.imports}
${beans.map(beanery.declare).join('\n')}
${aspects.map((aspect) => decoratedClass(aspect, ['beanery.Aspect()'])).join('\n')}
${startAndGet(beanery, beanery.start, beans, aspects)}`;
}

function withNestjsAop({ beans, layers, modifier, adviceBody }) {
  const aspects = layers.map((layer) => ({
    name: `Counting${layer}`,
    needs: [],
    members: `wrap({ method }) { return ${modifier}(...args) => ${adviceBody('method(...args)')}; } `,
  }));
  const methodDecorators = { work: aspects.map(({ name }) => `aop.createDecorator('${name}')`) };
  return `${nestjs.imports}
const aop = require('@toss/nestjs-aop');
${beans.map((bean) => nestjs.declare({ ...bean, methodDecorators })).join('\n')}
${aspects.map((aspect) => decoratedClass(aspect, [`aop.Aspect('${aspect.name}')`])).join('\n')}
${startAndGet(nestjs, nestjs.startWith(['aop.AopModule']), beans, aspects)}`;
}

function startAndGet(library, start, beans, aspects) {
  return `const entries = [${[...beans, ...aspects].map(library.entry)}];
${start}
const services = [${beans.map(({ name }) => library.lookUp(name))}];`;
}

/** Times `method`: `work` has the advice, and `rest` has none. */
function advicePrograms({ method = 'work', ...options }) {
  const callsEach = method === 'work' ? options.advices : 0;
  const program = (setUp) => () => `'use strict';
${importMeasure('check', 'exercise', 'report', 'timeOperation')}
const counter = { calls: 0 };
(async () => {
${setUp(dialect(options))}
const service = services.pop();
await exercise(services.map((other) => (index) => other.work(index)));
counter.calls = 0;
await service.work(0);
check(counter.calls === ${options.advices}, 'each advice to run once');
counter.calls = 0;
report(await timeOperation((index) => service.${method}(index), (result, index) => {
  check(result === index + 1 && counter.calls === (index + 1) * ${callsEach}, 'the sum, and every call counted');
  counter.calls = 0;
}));
})();`;
  return { 'hand-written': program(handWritten), beanery: program(withBeanery), 'nestjs-aop': program(withNestjsAop) };
}

module.exports = { advicePrograms };
