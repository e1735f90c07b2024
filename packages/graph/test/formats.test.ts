import { instance } from '@viz-js/viz';
import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { AnnotationConfigApplicationContext, Component, type FactoryDescription } from 'beanery';
import type { GraphOptions } from 'beanery/graph';
import { bean, chainOf, described, edge, fault, large, ODD_NAMES, renderGraph } from './support';

const RED = '#cf222e';

/** Throws unless the document is well formed. */
function elementsOf(xml: string) {
  const elements: { name: string; attributes: Record<string, string>; text: string }[] = [];
  const parser = new SaxesParser();
  let isOpen = false;
  parser.on('opentag', ({ name, attributes }) => (isOpen = elements.push({ name, attributes, text: '' }) > 0));
  parser.on('closetag', () => (isOpen = false));
  parser.on('text', (text) => isOpen && (elements[elements.length - 1].text += text));
  parser.write(xml).close();
  return elements;
}

const textsOf = (xml: string, tag: string) => elementsOf(xml).flatMap(({ name, text }) => (name === tag ? [text] : []));

/** The first line of each label, as the format's reader shows it. */
const READERS = {
  svg: async (text: string) => textsOf(text, 'title').slice(1),
  dot: async (text: string) =>
    textsOf((await instance()).renderString(text, { format: 'svg' }), 'text').filter((_, index) => index % 2 === 0),
  mmd: async (text: string) =>
    [...text.matchAll(/^ {2}n\d+\("((?:[A-Za-z0-9 ]|#\d+;)*)<br>/gm)].map(([, label]) =>
      label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(Number(code))),
    ),
};

describe.each(['svg', 'dot', 'mmd'] as const)('%s', (format) => {
  const draw = (description: FactoryDescription, options?: GraphOptions) =>
    renderGraph(description, { format, ...options });
  const namesIn = async (description: FactoryDescription, options?: GraphOptions) =>
    (await READERS[format](draw(description, options))).sort();

  test('names stay text', async () => {
    const beans = ODD_NAMES.map((name) => bean(name, { scope: name }));
    expect(await namesIn(described(beans, chainOf(beans)), { title: ODD_NAMES.join() })).toEqual(ODD_NAMES.toSorted());
  });

  test('what cannot stand on one line is shown as an escape', async () => {
    expect(await namesIn(described([bean('a\nb\0\ud800\u202e')]))).toEqual(['a\\u000ab\\u0000\\ud800\\u202e']);
  });

  test('an application without beans is an empty drawing', async () => {
    expect(await namesIn(described([]))).toEqual([]);
  });

  test("a parent's bean is drawn", async () => {
    expect(await namesIn(described([bean('a')], [edge('a', 'inherited')]))).toEqual(['a', 'inherited']);
  });

  test('only faults are red, whether or not a bean has them', () => {
    const beans = ['singleton', 'prototype', 'request', 'session', 'tenant'].map((scope) => bean(scope, { scope }));
    expect(draw(described(beans))).not.toContain(RED);
    expect(draw(described(beans, [], [fault({ bean: 'request' })]))).toContain(RED);
    expect(draw(described(beans, [], [fault({})]))).toMatch(
      new RegExp(`^(?=[^]*${RED})(?=[^]*1 fault outside any bean)`),
    );
  });

  test('a neighbourhood follows dependencies and dependents, and no sibling', async () => {
    const beans = [...'abcdefg'].map((name) => bean(name));
    const description = described([...beans, bean('sibling')], [...chainOf(beans), edge('c', 'sibling')]);
    expect((await namesIn(description, { focus: 'd' })).join('')).toBe('cde');
    expect((await namesIn(description, { focus: 'd', depth: 2 })).join('')).toBe('bcdef');
  });
});

test('a name is never a direction statement to Mermaid', () => {
  expect(renderGraph(described([bean('direction TB')]), { format: 'mmd' })).toContain('direction#32;TB');
});

test('each bean and each step of a cycle is red', () => {
  class Egg {
    constructor(readonly hen: unknown) {}
  }
  class Hen {
    constructor(readonly egg: unknown) {}
  }
  class Farm {
    constructor(readonly hen: unknown) {}
  }
  Component({ inject: [Hen] })(Egg);
  Component({ inject: [Egg] })(Hen);
  Component({ inject: [Hen] })(Farm);
  const context = new AnnotationConfigApplicationContext();
  context.register(Egg, Hen, Farm);
  const lines = renderGraph(context.describe(), { format: 'dot' }).split('\n');
  const red = lines.filter((line) => line.includes(RED)).map((line) => line.match(/n\d -> n\d|(?<=label=")\w+/)?.[0]);
  expect(red).toEqual(['egg', 'hen', 'n0 -> n1', 'n1 -> n0']);
});

test('of 2,000 beans, a picture shows the folders, and Graphviz and Mermaid get every one', () => {
  const folders = Array.from({ length: 20 }, (_, index) => `area${index}/`);
  expect(textsOf(renderGraph(large(), { format: 'svg' }), 'title').slice(1)).toEqual(folders);
  expect(renderGraph(large(), { format: 'dot' }).match(/ -> /g)).toHaveLength(3997);
  expect(renderGraph(large(), { format: 'mmd' }).match(/ --> /g)).toHaveLength(3997);
  expect(renderGraph(large(), { format: 'svg', focus: 'logger' })).toContain('1,700 more neighbours not drawn');
});

test('in any graph, every bean and dependency is drawn, and no two boxes overlap', () => {
  const pairs = fc.array(fc.tuple(fc.nat(19), fc.nat(19)), { maxLength: 120, size: 'max' });
  const property = fc.property(pairs, (ends) => {
    const beans = Array.from({ length: 20 }, (_, index) => bean('n'.repeat(index + 1)));
    const edges = ends.map(([from, to]) => edge(beans[from].name, beans[to].name));
    const svg = renderGraph(described(beans, edges), { format: 'svg' });
    const elements = elementsOf(svg).map(({ attributes }) => attributes);
    const arrows = elements
      .filter((each) => 'data-from' in each)
      .map((each) => `${each['data-from']},${each['data-to']}`);
    expect(arrows.sort()).toEqual([...new Set(ends.map(String))].sort());
    const boxes = elements
      .filter(({ rx }) => rx === '6')
      .map(({ x, y, width, height }) => [+x, +y, +x + +width, +y + +height]);
    const touching = boxes.flatMap((a) =>
      boxes.filter((b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]),
    );
    expect([boxes.length, touching.length, /NaN|Infinity/.test(svg)]).toEqual([20, 20, false]);
  });
  fc.assert(property, { seed: 9, numRuns: 30 });
});

test.each([
  [{ format: 'png' }, 'use one of: html, svg, dot, mmd'],
  [{ focus: 'odrers' }, "did you mean 'orders'?"],
  [{ focus: 'orders', depth: 0 }, 'a whole number from 1 up'],
  [{ fromat: 'svg' }, 'has no option "fromat"'],
])('%j is refused', (options, message) => {
  expect(() => renderGraph(described([bean('orders')]), options as GraphOptions)).toThrow(message);
});

test('a context in place of its description is refused', () => {
  expect(() => renderGraph(new AnnotationConfigApplicationContext() as never)).toThrow('pass context.describe()');
});
