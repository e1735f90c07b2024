import { environmentOf, failureOf, outputOf } from './support';

test('in a small heap, a large file loads or is refused, and never aborts the process', () => {
  const cases = [
    ['blank.properties', '', '\n', '', 2e6, 'loaded'],
    ['keys.properties', '', 'a\n', '', 1e6, 'limit-exceeded'],
    ['returns.properties', '', '\r', '', 3e6, 'limit-exceeded'],
    ['list.yml', 'k: [', '1,', ']', 1e6, 'limit-exceeded'],
    ['lists.yml', 'k: [', '[],', ']', 1e5, 'limit-exceeded'],
    ['quoted.yml', "k: '", "''", "'", 2e6, 'limit-exceeded'],
    ['errors.yml', 'k: [', ',', ']', 4e4, 'malformed-file'],
    ['short.yml', 'k: [', '1,', ']', 1e4, 'loaded'],
    ['list.json', '{"k": [', '1,', ']}', 1e6, 'limit-exceeded'],
    ['keys.env', '', 'A=\n', '', 1e6, 'limit-exceeded'],
  ];
  const script = `console.log(JSON.stringify(${JSON.stringify(cases)}.map(([name, start, piece, end, count]) => {
    require('node:fs').writeFileSync(name, start + piece.repeat(count) + end);
    class Config {}
    beanery.PropertySource(name)(Config);
    try { return new beanery.AnnotationConfigApplicationContext(Config) && 'loaded'; }
    catch (error) { return error.problems[0].code; }
  })));`;

  expect(outputOf(script, {}, ['--max-old-space-size=128'])).toEqual(cases.map((each) => each.at(-1)));
});

test('a long properties file keeps its line numbers and continued lines', () => {
  const lines = Array.from({ length: 10_000 }, (_, index) => `item${index}=a\\\n  b\n# note\n`).join('');
  const environment = environmentOf({ 'a.properties': lines });

  expect(new Set(environment.describe().map(({ value }) => value))).toEqual(new Set(['ab']));
  expect(environment.getOrigin('item9999')).toMatch(/:29998$/);
  expect(failureOf(() => environmentOf({ 'a.properties': `${lines}bad=\\u1` })).message).toContain('Line 30001');
});
