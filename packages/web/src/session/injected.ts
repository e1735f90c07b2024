import { isDeepStrictEqual, types } from 'node:util';
import { asBean, classInfo, type Bean, type BeanNode, type LinkedSource, type OpenScope } from '@beanery/core/spi';
import { classOf, hasMethod, isObject } from '@beanery/support';

/**
 * Whether `value` is something that the container passes to the constructor, factory or setters of `bean`.
 * Nothing records in which fields a bean keeps its arguments, so they are recognised by their values.
 */
export function isInjected(value: unknown, bean: Bean, scope: OpenScope): boolean {
  const { args = [], injections = [] } = bean.links ?? {};
  const others = injections.flatMap((each) => (each.kind === 'method' ? each.sources : each.isLate ? [] : each.source));
  return [...args, ...others].some((source) => comesFrom(source, value, scope));
}

function comesFrom(source: LinkedSource, value: unknown, scope: OpenScope): boolean {
  switch (source.kind) {
    case 'constant':
      return source.value === value;
    case 'bean':
    case 'ifSet':
      return isInstanceOf(source.node, value, scope);
    case 'scoped':
    case 'lazy':
      return types.isProxy(value);
    case 'provider':
      return !types.isProxy(value) && hasMethod(value, 'getObjectAsync');
    case 'derived':
      return isDerived(source, value, scope);
    case 'injectionPoint':
      return false;
  }
}

function isInstanceOf(node: BeanNode, value: unknown, scope: OpenScope): boolean {
  const bean = asBean(node);
  if (bean.ready) return bean.value === value;
  if (scope.holds(bean)) return !scope.isClosed && scope.slotOf(bean).value === value;
  const type = classOf(value);
  return type !== undefined && bean.type !== undefined && classInfo(type).keys.includes(bean.type);
}

/** A configuration value, or a collection of beans. */
function isDerived(source: Extract<LinkedSource, { kind: 'derived' }>, value: unknown, scope: OpenScope): boolean {
  // A stand-in must not be looked into: that would create its bean.
  if (types.isProxy(value)) return false;
  const { inputs } = source;
  if (inputs.length === 0) return isDeepStrictEqual(source.derive([]), value);
  const elements: unknown[] = isObject(value) && hasMethod(value, 'values') ? [...(value.values() as [])] : [];
  return (
    elements.length === inputs.length &&
    elements.every((element) => inputs.some((input) => comesFrom(input, element, scope)))
  );
}
