import { start } from './support';

// In this folder, so that it also runs where code generation is refused.
test('a message is formatted', () => {
  const pattern = '{n, plural, one {# file} other {# files}} for {price, number, ::currency/EUR}';

  expect(start([]).getMessage('files', { n: 2, price: 3 }, pattern, 'en')).toBe('2 files for €3.00');
});
