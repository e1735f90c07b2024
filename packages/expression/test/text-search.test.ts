import { parseExpression } from 'beanery/expression';
import fc from 'fast-check';

test('a search for long text gives what JavaScript gives', () => {
  const expression = parseExpression(
    "{#text.indexOf(#needle, #from), #text.lastIndexOf(#needle, #from), #text.lastIndexOf(#needle), #text.contains(#needle), #text.replace(#needle, '-')}",
  );
  const textOf = (minLength: number, maxLength: number) =>
    fc.array(fc.constantFrom('a'.repeat(9), 'aaaaaaaab'), { minLength, maxLength }).map((parts) => parts.join(''));

  fc.assert(
    fc.property(textOf(0, 12), textOf(2, 3), fc.integer({ min: -5, max: 120 }), (text, needle, from) => {
      expect(expression.evaluate({ variables: { text, needle, from } })).toEqual([
        text.indexOf(needle, from),
        text.lastIndexOf(needle, from),
        text.lastIndexOf(needle),
        text.includes(needle),
        text.replaceAll(needle, '-'),
      ]);
    }),
    { seed: 5, numRuns: 300 },
  );
});

test.each([
  ["('a'*999999).lastIndexOf('a'*400000+'b')", -1],
  ["('a'*999999).contains('a'*400000+'b'+'a'*400000)", false],
  ["('e\u0301'*100000).normalize().length()", 100_000],
])('%s is answered', (text, expected) => {
  expect(parseExpression(text).evaluate({})).toBe(expected);
});

test.each([
  "('a'+'\u0301\u0323'*200000).normalize()",
  "'a'.localeCompare('a'+'\u0301\u0323'*200000)",
  "'a' matches '['+'\\p{L}'*10000+']'",
  "'a' matches 'a|'*100000",
])('%s is refused', (text) => {
  expect(() => parseExpression(text).evaluate({})).toThrow('beyond the limit');
});
