import { parseWithPlaceholders } from '@beanery/expression/spi';

function evaluate(text: string, value: string): unknown {
  return parseWithPlaceholders(text, { template: true }).evaluate({ placeholder: () => value });
}

test.each<[string, string, unknown]>([
  ['#{${a} * 2}', '21', 42],
  ['#{${a}}', '-1.5', -1.5],
  ['#{!${a}}', 'TRUE', false],
  ['#{${a}.length()}', 'abc', 3],
  ['#{${a}}', '9007199254740993', '9007199254740993'],
  ["#{'${a}'}", '007', '007'],
  ["#{'<${a}>''s'.toUpperCase()}", 'x', "<X>'S"],
  ['${a}', '1', '1'],
  ['${a} and #{${a} + 1}', '1', '1 and 2'],
  ['costs ${ and #{1}', 'unused', 'costs ${ and 1'],
])('%s with the value %j', (text, value, expected) => {
  expect(evaluate(text, value)).toBe(expected);
});

test.each(['1 + 1', "' + @secrets + '", '#{1 + 1}', '${other}', '}', 'null'])('the value %s stays text', (value) => {
  expect(['#{${a}}', "#{'${a}'}", '${a}'].map((text) => evaluate(text, value))).toEqual([value, value, value]);
});

test('placeholders are listed and resolved whole, with their defaults', () => {
  const expression = parseWithPlaceholders("${a:${b:{}}} #{${c:1} + '${d:it's}'}", { template: true });

  expect(expression.placeholders).toEqual(['${a:${b:{}}}', '${c:1}', "${d:it's}"]);
  expect(expression.evaluate({ placeholder: (text) => text[2] })).toBe('a cd');
});

test('an error from the resolver passes through as it is', () => {
  const missing = new RangeError('no such key');
  const placeholder = (): never => {
    throw missing;
  };

  expect(() => parseWithPlaceholders('${a} + 1').evaluate({ placeholder })).toThrow(RangeError);
});
