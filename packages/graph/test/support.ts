import type { BeanDescription, EdgeDescription, FactoryDescription, Problem } from 'beanery';

// The build puts the page's script into the bundle.
export const { renderGraph } = require('../../../dist/graph.js') as typeof import('beanery/graph');

export const ODD_NAMES = [
  '</script><script>document.title = "ran"</script>',
  '<img src=x onerror="document.title=1">',
  '<!--',
  'a"b\'c',
  'back\\slash\\N\\',
  '&amp; &#60; #quot;',
  '`**bold**` _x_ $$y$$ fa:fa-car',
  '%%{init: {}}%% end --> [x] {y} |z|',
  '__proto__',
  'constructor',
  '注文サービス ☕',
  '$& $1 100%',
];

export function bean(name: string, more: Partial<BeanDescription> = {}): BeanDescription {
  return { name, aliases: [], keys: [], scope: 'singleton', lazy: false, primary: false, advice: [], ...more };
}

export function edge(from: string, to: string, kind: EdgeDescription['kind'] = 'constructor'): EdgeDescription {
  return { from, to, kind, via: 'constructor parameter 1' };
}

export function fault(more: Partial<Problem>): Problem {
  return { code: 'missing-bean', message: 'It needs a Clock.', path: [], fix: 'define one.', ...more };
}

export function described(
  beans: BeanDescription[],
  edges: EdgeDescription[] = [],
  problems: Problem[] = [],
): FactoryDescription {
  return { beans, edges, problems, skipped: [], unchecked: [] };
}

export function chainOf(beans: BeanDescription[]): EdgeDescription[] {
  return beans.slice(1).map(({ name }, index) => edge(beans[index].name, name));
}

/** 2,000 beans in one chain. All of them need `logger`, and `bean1234` has a fault. */
export function large(
  sourceOf = (index: number): string | undefined =>
    `src/area${Math.floor(index / 100)}/part${Math.floor(index / 25) % 4}/b${index}.ts:3`,
) {
  const beans = Array.from({ length: 1999 }, (_, index) => bean(`bean${index}`, { source: sourceOf(index) }));
  return described(
    [...beans, bean('logger', { source: sourceOf(1999) })],
    [...chainOf(beans), ...beans.map(({ name }) => edge(name, 'logger', 'property'))],
    [fault({ bean: 'bean1234' })],
  );
}
