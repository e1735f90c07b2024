import { compiledCommonJs, project, run } from '../scan/programs';

/** Bean `i` takes the beans that `needs` lists for it, by constructor or by field. The last is registered first. */
function outputOf(count: number, needs: string, way: 'constructor' | 'field', main: string): string[] {
  const folder = project(compiledCommonJs, {
    'src/main.ts': `
      import { AnnotationConfigApplicationContext as Context, Autowired, Component } from 'beanery';
      let [started, ended, misplaced] = [0, 0, 0];
      const types = Array.from({ length: ${count} }, () => class {
        constructor(...uses) { this.uses = uses; }
        afterPropertiesSet() { started++; }
        [Symbol.dispose]() { ended++; this.isEnded = true; misplaced += this.uses.some((used) => used.isEnded); }
      });
      types.forEach((type, i) => {
        const inject = (${needs}).map((index) => types[index]).filter(Boolean);
        if (${way === 'field'}) inject.forEach((key, at) => Autowired(key)(type.prototype, 'field' + at));
        Component({ name: 'bean' + i, inject: ${way === 'field' ? '[]' : 'inject'} })(type);
      });
      types.reverse();
      (async () => { ${main} })();`,
  });
  return run(compiledCommonJs, folder);
}

const live = (start: string): string => `await (${start}).close(); console.log(started, ended, misplaced);`;

test.each(['new Context(types)', 'await Context.create(types)'])('%s runs a chain 10,000 deep', (start) => {
  expect(outputOf(10_000, '[i - 1]', 'constructor', live(start))).toEqual(['10000 10000 0']);
});

test('a field cycle of 10,000 beans starts and closes', () => {
  expect(outputOf(10_000, '[(i + 1) % 10000]', 'field', live('new Context(types)'))).toEqual(['10000 10000 0']);
});

test('a graph of 100,000 beans starts and closes', () => {
  const needs = 'i === 0 ? [] : [i - 1, i >> 1, i >> 4]';

  expect(outputOf(100_000, needs, 'constructor', live('new Context(types)'))).toEqual(['100000 100000 0']);
});

test.each([
  ['a constructor cycle of 10,000 beans', '[(i + 1) % 10000]', 'cycle of 10000 beans'],
  ['a fault at the end of a chain of 10,000', `i === 0 ? [types.push(class Absent {}) - 1] : [i - 1]`, 'Absent'],
])('the error for %s fits on a screen', (_, needs, expected) => {
  const main = `try { new Context(types.slice(-10000)); } catch (error) { console.log(error.message); }`;

  const lines = outputOf(10_000, needs, 'constructor', main);

  expect(lines.join('\n')).toContain(expected);
  expect(lines.length).toBeLessThanOrEqual(24);
});
