import { parseProperties } from 'beanery';
import { environmentOf, failureOf, valuesOf } from './support';

test.each([
  'spring.profiles: prod',
  'spring: { profiles: [prod, eu] }',
  'beanery.profiles: prod',
  'beanery.config.activate.on-profiles: prod',
  'spring.config.activate.on-cloud-platform: kubernetes',
])('a document with "%s" is refused, not applied everywhere', (guard) => {
  expect(failureOf(() => environmentOf({ 'app.yml': `a: 1\n---\n${guard}\na: 2` })).problems).toMatchObject([
    { code: 'bad-profile', location: expect.stringMatching(/app\.yml:3$/) },
  ]);
});

test('a condition may be in camel case, and an empty profiles section is none', () => {
  const text = 'a: 1\nbeanery.profiles:\n---\nbeanery.config.activate.onProfile: [prod]\na: 2';

  expect(environmentOf({ 'app.yml': text }).getProperty('a')).toBe('1');
});

test('a colon without its space in braces is refused, without showing the value', () => {
  const { message } = failureOf(() => valuesOf('app.yml', 'db: { host: a, password:hunter2 }'));

  expect(message).toContain('put a space after the colon');
  expect(message).not.toContain('hunter2');
  expect(valuesOf('app.yml', 'ports: { a:b: 1 }')).toEqual({ 'ports.a:b': '1' });
});

test.each([
  ['\\\n\na=1', { a: '1' }],
  [' \\\r\n#a=1', {}],
  ['a=1\\\n\\\n2', { a: '12' }],
  ['# note\\\n\\\n!a', {}],
])('a line of only a backslash in %j is read as Java reads it', (text, expected) => {
  expect(parseProperties(text)).toEqual(expected);
});
