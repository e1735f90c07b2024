import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { Component, Lazy, Scope } from 'beanery';
import { codesOf, contextOf, failureOf, start } from '../../../core/test/container/support';

const FAULTS = join(__dirname, 'fixtures/faults');
const options = { profiles: ['dev'], properties: { 'server.host': 'localhost', 'server.port': 'abc' } };

// After a deliberate change of wording, rewrite the golden files with UPDATE_GOLDEN=1.
test.each(readdirSync(FAULTS))('the message for %s', (file) => {
  const error = failureOf(() => start([join(FAULTS, file)], options));
  const text = `${error}\n`;
  const golden = join(__dirname, 'golden', `${parse(file).name}.txt`);
  if (process.env.UPDATE_GOLDEN) writeFileSync(golden, text);

  expect(text).toBe(readFileSync(golden, 'utf8'));
});

test('validate() gives the same faults as data, each with its whole path', () => {
  expect(contextOf([join(FAULTS, 'two-faults.ts')], options).validate()).toMatchObject([
    { code: 'missing-bean', bean: 'orderRepository', path: ['orderService', 'orderRepository', 'Pool'] },
    { code: 'missing-bean', bean: 'mailer', path: ['mailer', 'orderServise'] },
  ]);
});

test('the faults of lazy and prototype beans are found too, before any bean is made', () => {
  let made = 0;
  class Sound {
    constructor() {
      made++;
    }
  }
  @Lazy
  @Component({ inject: ['absent'] })
  class Report {}
  @Scope('prototype')
  @Component({ inject: ['absent'] })
  class Job {}

  expect(codesOf(() => start([Sound, Report, Job]))).toEqual(['missing-bean', 'missing-bean']);
  expect(made).toBe(0);
});

test.each([
  [[], { profile: ['dev'] }, 'did you mean "profiles"?'],
  [[], { strict: 'yes' }, 'The option "strict" is not true or false.'],
  [[undefined], {}, 'import cycle'],
  [[new Date()], {}, 'registerSingleton'],
])('the sources %j with the options %j are refused', (sources: any, given: any, expected) => {
  expect(failureOf(() => start(sources, given)).message).toContain(expected);
});

test('describe() is plain JSON that tells why a candidate won', () => {
  const context = contextOf([join(FAULTS, 'ambiguous.ts')]);
  context.addBeanFactoryPostProcessor({
    postProcessBeanFactory: (factory) => factory.getBeanDefinition('card').setPrimary(true),
  });
  context.refresh();

  const { beans, edges } = JSON.parse(JSON.stringify(context.describe()));

  expect(beans[0]).toMatchObject({ name: 'card', keys: ['Card', 'Gateway'], creationTimeMs: expect.any(Number) });
  expect(edges).toEqual([
    {
      from: 'checkout',
      to: 'card',
      kind: 'constructor',
      via: 'constructor parameter 1',
      chosenBy: 'primary',
      over: ['invoice'],
    },
  ]);
});
