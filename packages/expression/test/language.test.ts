import { parseExpression } from 'beanery/expression';
import { evaluate, faultOf } from './support';

class Account {
  readonly #cents = 1250;
  readonly opened = new Date('2024-01-31T00:00:00Z');
  readonly note: string | undefined = undefined;
  get cents(): number {
    return this.#cents;
  }
  getOwner(): string {
    return 'Ada';
  }
  isOpen(): boolean {
    return true;
  }
  covers(cents: number): boolean {
    return this.#cents >= cents;
  }
  toString(): string {
    return 'account of Ada';
  }
}

const root = {
  account: new Account(),
  ports: new Map([
    ['http', 80],
    ['https', 443],
  ]),
  tags: new Set(['b', 'a']),
  big: 2n ** 64n,
  at: 1,
  environment: new (class {
    getProperty = (key: string) => (key === 'db.url' ? 'mem' : undefined);
  })(),
};

test.each<[string, unknown]>([
  ['0x1F + 0xFFL', 286],
  ['1e3 + 2.5f + 1D', 1003.5],
  ['7 / 2', 3.5],
  ['1.0 / 0', Infinity],
  ['7 MOD 4', 3],
  ['-2 ^ 2', 4],
  ['2 ^ -1', 0.5],
  ['0 * -1', 0],
  ['big + 1', 2n ** 64n + 1n],
  ['big > 1.5', true],
  ["null + 'x'", 'nullx'],
  ["'' + {1, {2, 3}} + {a: null}", '1,2,3{a=null}'],
  ["'' ?: null ?: 'x'", 'x'],
  ["{1: 'one'}[1]", 'one'],
  ['{mod: 1}.mod', 1],
  ['{10, 20}[at]', 20],
  ['{0, 1}.![{10, 20}[#this]]', [10, 20]],
  ['null?.[0]', null],
  ["'ABC' matches '(?i)[a-c]+'", true],
  ["'a\nb' matches '(?m)a$'", false],
  ["'ab' matches 'a|ab'", true],
  ["'é' matches '\\p{L}'", true],
  ["'a.b.c'.split('.')", ['a', 'b', 'c']],
  ["'a , b,,'.split('\\s*,\\s*')", ['a', 'b']],
  ["'a=b=c'.split('=', 2)", ['a', 'b=c']],
  ["'abc'.split('')", ['a', 'b', 'c']],
  ["''.split(',')", ['']],
  ["'a-b-c'.replace('-', '$&')", 'a$&b$&c'],
  ["'a1b22'.replaceAll('(\\d+)', '<$1>')", 'a<1>b<22>'],
  ["'a1b22'.replaceFirst('\\d+', '')", 'ab22'],
  ["7.toString().padStart(3, '0')", '007'],
  ["'Ada'.equalsIgnoreCase('ADA') and ''.empty", true],
  ['{{1}, {2}}.contains({2})', true],
  ['{10, 9, 1}.toSorted()', [1, 9, 10]],
  ['account.cents', 1250],
  ["account['owner']", 'Ada'],
  ['account.open and account.covers(1000)', true],
  ['account.note', null],
  ["'the ' + account", 'the account of Ada'],
  ['account.opened.getUTCFullYear()', 2024],
  ['ports.http + ports[https] + ports.size()', 525],
  ['ports.?[value > 100]', new Map([['https', 443]])],
  ['ports.keySet()', ['http', 'https']],
  ['ports == {https: 443, http: 80}', true],
  ["tags.has('a') ? tags.![toUpperCase()] : null", ['B', 'A']],
  ["environment['db.url'] + environment['other']", 'memnull'],
])('%s', (text, expected) => {
  expect(evaluate(text, root)).toEqual(expected);
});

test('functions, static methods and Math work when they are passed as variables', () => {
  class Text {
    static shout(text: string): string {
      return `${text}!`;
    }
  }
  const variables = { twice: (n: number) => n * 2, Text, Math };

  expect(evaluate("#Text.shout('' + #Math.max(#twice(2), 3))", {}, variables)).toBe('4!');
});

test('process.env reads as a map', () => {
  expect(evaluate("{env['PATH'], env['NO SUCH VARIABLE']}", { env: process.env })).toEqual([process.env.PATH, null]);
});

test('each evaluation makes its own collections', () => {
  const expression = parseExpression('{1, 2}');

  expect(expression.evaluate()).not.toBe(expression.evaluate());
});

test('an expression lists the beans it names, reached or not', () => {
  const { beanNames } = parseExpression("true ? @a.f(@'b.c') : {1}.![&d + @a]");

  expect(beanNames).toEqual(['a', 'b.c', '&d']);
});

test('an expression lists the names it reads from the root, and not those of elements or keys', () => {
  const { rootNames } = parseExpression("a.x(b).?[own > #root.c and list[d + 1]] ?: {key: e[bare], 'k': #this['f']}");

  expect(rootNames).toEqual(['a', 'b', 'c', 'd', 'e', 'f']);
});

test('an expression lists its variables and functions', () => {
  const { variableNames } = parseExpression('#a.?[#this > #b][#c] ?: #d(#root.e, #a)');

  expect(variableNames).toEqual(['a', 'b', 'c', 'd']);
});

describe('an error', () => {
  test('points at the step that failed', () => {
    const fault = faultOf(() => evaluate('1 + owner.partner.name', { owner: { partner: null } }));

    expect(fault).toMatchObject({ name: 'ExpressionException', code: 'expression-failed', position: 18 });
    expect(fault.message).toBe(
      [
        "Cannot read 'name' of null.",
        '',
        '  1 + owner.partner.name',
        '                    ^',
        '',
        '  Fix: write ?. before it to get null instead.',
      ].join('\n'),
    );
  });

  test('in a long template shows only the text around it', () => {
    const text = `${'line\n'.repeat(100)}#{1 +}${'x'.repeat(100)}`;
    const { position, excerpt } = faultOf(() => parseExpression(text, { template: true }));
    const [line, caret] = excerpt.split('\n');

    expect(text[position]).toBe('}');
    expect(line[caret.indexOf('^')]).toBe('}');
    expect(line).toMatch(/^\.\.\..{100}\.\.\.$/);
  });

  test.each(['secret - 1', 'secret and true', "'a' matches secret", 'account[#root.secret]', '{1}[secret]'])(
    'in %s does not quote the value',
    (text) => {
      expect(faultOf(() => evaluate(text, { ...root, secret: 'hunter2(' })).message).not.toContain('hunter2');
    },
  );

  test('from a method is kept as the cause', () => {
    const cause = new Error('closed');
    const door = {
      open(): never {
        throw cause;
      },
    };

    expect(faultOf(() => evaluate('door.open()', { door }))).toMatchObject({ cause, position: 5 });
  });

  test.each(['9007199254740993', '1.5L', "'a' 'b'", '#{1}', '1e'])('%s is one of syntax', (text) => {
    expect(faultOf(() => parseExpression(text)).code).toBe('expression-syntax');
  });
});
