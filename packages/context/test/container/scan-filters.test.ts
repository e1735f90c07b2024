import { join } from 'node:path';
import { ComponentScan, Configuration, Repository, type ComponentScanOptions } from 'beanery';
import { Entity, Handler } from './fixtures/library/kinds';
import { start } from '../../../core/test/container/support';

function namesWith(options: ComponentScanOptions): string[] {
  @Configuration('config')
  @ComponentScan('./fixtures/library', options)
  class Config {}
  const classPath = join(__dirname, 'fixtures');
  return start([Config], { classPath }).getBeanDefinitionNames().slice(1);
}

test.each<[string, ComponentScanOptions, string[]]>([
  ['no filter', {}, ['books', 'loans']],
  ['an annotation', { includeFilters: [Entity] }, ['books', 'loans', 'book']],
  ['a superclass', { includeFilters: [Handler], useDefaultFilters: false }, ['handler', 'returnHandler']],
  ['a stereotype', { excludeFilters: [Repository] }, ['loans']],
  ['a regular expression', { excludeFilters: [/^library\.Lo/] }, ['books']],
  ['a function', { includeFilters: [(type) => type.name.startsWith('Return')] }, ['books', 'loans', 'returnHandler']],
  ['an exclusion that beats an inclusion', { includeFilters: [Entity], excludeFilters: [/Book/] }, ['loans']],
  ['a name generator', { nameGenerator: (_, qualifiedName) => qualifiedName }, ['library.Books', 'loans']],
])('a scan with %s', (_, options, expected) => {
  expect(namesWith(options)).toEqual(expected);
});
