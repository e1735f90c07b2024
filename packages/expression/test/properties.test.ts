import { ExpressionException, parseExpression } from 'beanery/expression';
import fc from 'fast-check';
import { evaluate } from './support';

const SEED = { seed: 20_240_131, numRuns: 500 };

interface Term {
  readonly text: string;
  readonly value: number;
  readonly rank: number;
}

const OPERATORS: [symbol: string, rank: number, apply: (left: number, right: number) => number][] = [
  ['+', 1, (left, right) => left + right],
  ['-', 1, (left, right) => left - right],
  ['*', 2, (left, right) => left * right],
  ['div', 2, (left, right) => left / right],
  ['%', 2, (left, right) => left % right],
];

const { term } = fc.letrec<{ term: Term }>((tie) => ({
  term: fc.oneof(
    { maxDepth: 5 },
    fc.integer({ min: -99, max: 99 }).map((value) => ({ text: `${value}`, value, rank: 3 })),
    fc.tuple(tie('term'), fc.constantFrom(...OPERATORS), tie('term')).map(([left, [symbol, rank, apply], right]) => {
      const operand = (side: Term, least: number) => (side.rank < least ? `(${side.text})` : side.text);
      const text = `${operand(left, rank)} ${symbol} ${operand(right, rank + 1)}`;
      return { text, value: apply(left.value, right.value) + 0, rank };
    }),
  ),
}));

test('arithmetic written with the fewest parentheses has the value of its tree', () => {
  fc.assert(
    fc.property(term, ({ text, value }) => Object.is(evaluate(text), value)),
    SEED,
  );
});

test('any text survives as a literal, alone and in a template', () => {
  const pieces = fc.oneof(
    fc.constantFrom("'", '"', '}', '#{', '${', '\\'),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  fc.assert(
    fc.property(fc.string({ unit: pieces }), (text) => {
      const literal = `'${text.replaceAll("'", "''")}'`;
      expect(evaluate(literal)).toBe(text);
      expect(parseExpression(`<#{${literal}}>`, { template: true }).evaluate()).toBe(`<${text}>`);
    }),
    SEED,
  );
});

test('any run of tokens gives a harmless value or an error with a position, and changes nothing', () => {
  const start = fc.constantFrom('list', 'map', "'text'", '1', '#this', '{1, 2}', '{a: list}', 'null', '(', '!', '{');
  const rest = fc.constantFrom(
    ...`.a .length .size() .pop() .push .sort() .constructor .toString .valueOf() .call() [0] ['a'] ['__proto__'] ?.a
      .![#this] .?[true] .^[ +1 *2 ==list ?:map ?1:2 ) ] } , : ' # @ \\`.split(/\s+/),
  );
  const data = () => ({ list: [3, 1, 2], map: { a: [1] } });
  const outcomes = { values: 0, errors: 0 };
  fc.assert(
    fc.property(start, fc.array(rest, { maxLength: 4 }), (first, others) => {
      const [text, root] = [first + others.join(''), data()];
      let value: unknown;
      try {
        value = evaluate(text, root);
        outcomes.values++;
      } catch (error) {
        if (!(error instanceof ExpressionException)) throw error;
        expect(error.cause).toBeUndefined();
        expect(error.position).toBeLessThanOrEqual(text.length);
        outcomes.errors++;
      }
      expect(typeof value).not.toBe('function');
      expect([Object.prototype, Array.prototype].includes(value as object)).toBe(false);
      expect(root).toEqual(data());
    }),
    { ...SEED, numRuns: 2000 },
  );
  expect(Math.min(outcomes.values, outcomes.errors)).toBeGreaterThan(200);
});
