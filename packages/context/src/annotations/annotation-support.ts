// @lazy-part annotations
import type { AnnotationSupport, Converted, Key, ValueType } from '@beanery/core';
import { exceptionFor, typeInfo, type BeanNode, type Container } from '@beanery/core/spi';

/** The {@link AnnotationSupport} of a context. */
export function annotationSupportOf(container: Container): AnnotationSupport {
  const { catalog, lookups } = container;
  const queryOf = (beanName: string, key: Key, qualifier?: string): Parameters<typeof lookups.choose>[0] => ({
    key,
    qualifiers: qualifier === undefined ? undefined : [qualifier],
    asker: catalog.named(beanName),
  });
  return {
    logger: container.reporter.logger,
    resolve<const V extends ValueType>(value: unknown, type: V): Converted<V> {
      const { values } = catalog;
      const resolved = values.convert(typeof value === 'string' ? values.resolveText(value) : value, type);
      if (resolved !== undefined && resolved !== null) return resolved as Converted<V>;
      throw exceptionFor({
        code: 'conversion-failed',
        message: `"${String(value)}" is empty, where ${typeInfo(type).name} is needed.`,
        fix: 'give it a value.',
      });
    },
    findBeanNames(beanName, key, qualifier) {
      const choice = lookups.choose(queryOf(beanName, key, qualifier));
      return (choice.node === undefined ? choice.candidates() : [choice.node]).map(({ name }: BeanNode) => name);
    },
    getBeanProvider: (beanName, key, qualifier) => lookups.providerFor(queryOf(beanName, key, qualifier), undefined),
  };
}
