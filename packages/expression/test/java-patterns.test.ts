import { evaluate, faultOf } from './support';

const matches = (text: string, pattern: string): unknown => evaluate('text matches pattern', { text, pattern });

test.each([
  ['\\Qa.b\\E+', 'a.bb', 'axb'],
  ['\\Q[a]', '[a]', 'a'],
  ['\\Aa\\z', 'a', 'Aaz'],
  ['a\\Z\\n', 'a\n', 'aZ\n'],
  ['a\\hb\\H', 'a\tbc', 'ahbH'],
  ['a\\Rb', 'a\r\nb', 'aRb'],
  ['[\\p{Alnum}_]+', 'a_1', 'é'],
  ['\\p{Punct}\\P{Digit}', '!a', '!1'],
  ['\\p{L}+\\@\\p{L}+\\-', 'é@ü-', 'é@1-'],
  ['\\\\A[\\]]&&', '\\A]&&', 'A]&&'],
])('%s matches %j and not %j', (pattern, matching, other) => {
  expect([matches(matching, pattern), matches(other, pattern)]).toEqual([true, false]);
});

test.each(['[a-z&&[^b]]', '\\Ga', '\\pL', '\\x{41}', '[\\A]', '[\\P{Digit}]'])('%s is refused', (pattern) => {
  expect(faultOf(() => matches('a', pattern)).reason).toContain('does not read it as Java does');
});

test('split takes the same patterns', () => {
  expect(evaluate("'a||b'.split('\\Q||\\E')")).toEqual(['a', 'b']);
});
