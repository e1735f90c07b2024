import { BeansException, Environment, parseProperties } from 'beanery';
import fc from 'fast-check';
import placeholders from './tables/placeholders.json';
import properties from './tables/properties.json';

function outcomeOf<T>(action: () => T): T | 'error' {
  try {
    return action();
  } catch (error) {
    if (error instanceof BeansException) return 'error';
    throw error;
  }
}

describe(placeholders.source, () => {
  test.each(placeholders.cases)('$id: $text', (row) => {
    const environment = new Environment({ properties: row.properties, env: {} });

    expect(outcomeOf(() => environment.resolveRequiredPlaceholders(row.text))).toBe(row.error ? 'error' : row.expected);
    expect(outcomeOf(() => environment.resolvePlaceholders(row.text))).toBe(row.lenientError ? 'error' : row.lenient);
  });
});

describe(properties.source, () => {
  test.each(properties.cases)('$id', (row) => {
    const entries = outcomeOf(() => new Map(Object.entries(parseProperties(row.text))));

    expect(entries).toEqual(row.error ? 'error' : new Map(Object.entries(row.expected!)));
  });
});

describe('placeholders in any text', () => {
  const settings = { seed: 5, numRuns: 1000 };
  const text = fc.array(fc.constantFrom('${', '}', '{', ':', '$', '#{', 'a', 'b', ' ')).map((parts) => parts.join(''));

  test('resolving gives text or a BeansException, and both modes agree where the strict one succeeds', () => {
    fc.assert(
      fc.property(text, text, text, (template, a, b) => {
        const environment = new Environment({ properties: { a, b }, env: {} });
        const strict = outcomeOf(() => environment.resolveRequiredPlaceholders(template));
        const lenient = outcomeOf(() => environment.resolvePlaceholders(template));
        expect(['error', lenient]).toContain(strict);
      }),
      settings,
    );
  });

  test('a variable or a flag arrives unchanged', () => {
    fc.assert(
      fc.property(text, (value) => {
        const environment = new Environment({ env: { A: value }, args: [`--b=${value}`] });
        expect(environment.resolveRequiredPlaceholders('<${a}|${missing:${b}}>')).toBe(`<${value}|${value}>`);
      }),
      settings,
    );
  });
});
