import { DefaultListableBeanFactory, GenericBeanDefinition, listOf } from 'beanery/core';

test('a prototype in steady use may hold more beans than a function can take arguments', () => {
  const size = 66_000;
  class Entry {}
  class Index {
    constructor(readonly entries: Entry[]) {}
  }
  const factory = new DefaultListableBeanFactory();
  for (let index = 0; index < size; index++) factory.registerSingleton(`entry${index}`, new Entry());
  const definition = new GenericBeanDefinition({ beanClass: Index, scope: 'prototype', inject: [listOf(Entry)] });
  factory.registerBeanDefinition('index', definition);

  for (let use = 0; use < 2; use++) expect(factory.getBean(Index).entries.length).toBe(size);
});
