import { createAnnotation, GenericBeanDefinition, qualified, token } from 'beanery';
import fc from 'fast-check';
import { contextOf } from './support';

const Region = createAnnotation<{ code: number }>('Region');
const inRegion = (code: number) => ({ type: Region, attributes: { code } });

const candidate = fc.record({
  label: fc.option(fc.constantFrom('red', 'blue', 'bean0', 'bean1'), { nil: undefined }),
  region: fc.option(fc.nat(1), { nil: undefined }),
  primary: fc.boolean(),
});

test('the indexed choice is the one that comparing every bean gives, as beans are added', () => {
  const wanted = fc.oneof(fc.constantFrom(undefined, 'red', 'blue', 'bean0', 'bean1'), fc.nat(1));
  const property = fc.property(fc.array(fc.tuple(candidate, wanted), { maxLength: 6 }), (steps) => {
    const Key = token<{ name: string }>('Key');
    const context = contextOf([]);
    context.refresh();
    for (const [index, [{ label, region, primary }, asked]] of steps.entries()) {
      const [name, qualifiers] = [`bean${index}`, [label ?? [], region === undefined ? [] : inRegion(region)].flat()];
      const settings = { targetType: Key, instanceSupplier: () => ({ name }), primary, qualifiers };
      context.registerBeanDefinition(name, new GenericBeanDefinition(settings));
      const dependency =
        asked === undefined ? Key : qualified(Key, typeof asked === 'number' ? inRegion(asked) : asked);
      context.registerBean(`user${index}`, (bean) => bean.name, { inject: [dependency] });

      const fitting = steps
        .slice(0, index + 1)
        .map(([each], at) => ({ ...each, name: `bean${at}` }))
        .filter((each) => asked === undefined || [each.label, each.region, each.name].includes(asked));
      const best = fitting.length > 1 ? fitting.filter((each) => each.primary) : fitting;
      const lookUp = () => context.getBean(`user${index}`);
      if (best.length === 1) expect(lookUp()).toBe(best[0].name);
      else expect(lookUp).toThrow(fitting.length === 0 ? '[missing-bean]' : '[ambiguous-bean]');
    }
  });

  fc.assert(property, { seed: 5, numRuns: 200 });
});

test('past the first fifty problems, an ambiguous point counts all its candidates and lists three', () => {
  const Key = token<object>('Key');
  const context = contextOf([]);
  for (let index = 0; index < 60; index++) {
    context.registerBean(Key, () => ({}));
    context.registerBean(`user${index}`, () => ({}), { inject: [Key] });
  }

  const problems = context.validate();

  expect([problems[49], problems[50]].map(({ nearMisses }) => nearMisses?.length)).toEqual([60, 3]);
  expect(problems[59].message).toContain('60 beans fit');
});
