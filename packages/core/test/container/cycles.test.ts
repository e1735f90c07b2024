import { BeanDefinitionBuilder, DefaultListableBeanFactory } from 'beanery/core';
import fc from 'fast-check';

class Node {
  readonly held: Record<number, Node> = {};
  constructor(
    readonly index: number,
    ...given: Node[]
  ) {
    for (const node of given) this.hold = node;
  }
  set hold(node: Node) {
    this.held[node.index] = node;
  }
}

const COUNT = 6;
const index = fc.nat(COUNT - 1);
const beanPlan = fc.record({
  scope: fc.constantFrom('singleton', 'singleton', 'singleton', 'prototype'),
  byArgument: fc.uniqueArray(index, { maxLength: 2 }),
  byProperty: fc.uniqueArray(index, { maxLength: 3 }),
});

test('every tangle of cycles that validates is built right, whichever bean is asked for first', () => {
  const property = fc.property(fc.array(beanPlan, { minLength: COUNT, maxLength: COUNT }), index, (plans, first) => {
    const factory = new DefaultListableBeanFactory();
    // What cannot be handed over unfinished points to earlier beans only, so that every graph can be built.
    const needs = plans.map(({ scope, byArgument, byProperty }, at) => ({
      args: byArgument.filter((to) => to < at),
      properties: byProperty.filter((to) => to < at || scope === 'singleton'),
    }));
    for (const [at, { args, properties }] of needs.entries()) {
      const builder = BeanDefinitionBuilder.genericBeanDefinition(Node).addConstructorArgValue(at);
      for (const to of args) builder.addConstructorArgReference(`n${to}`);
      for (const to of properties) builder.addPropertyReference(`held[${to}]`, `n${to}`);
      factory.registerBeanDefinition(`n${at}`, builder.setScope(plans[at].scope).getBeanDefinition());
    }

    const reached = new Set([factory.getBean(`n${first}`, Node)]);

    for (const node of reached) {
      const { args, properties } = needs[node.index];
      expect(Object.keys(node.held).map(Number)).toEqual([...new Set([...args, ...properties])].sort());
      if (plans[node.index].scope === 'singleton') expect(node === factory.getBean(`n${node.index}`)).toBe(true);
      for (const held of Object.values(node.held)) reached.add(held);
    }
  });

  fc.assert(property, { seed: 5, numRuns: 500 });
});
