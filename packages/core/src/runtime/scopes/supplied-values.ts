// @lazy-part handles
import { isDeepStrictEqual, types } from 'node:util';
import { classOf, hasMethod, isObject } from '@beanery/support';
import { classInfo } from '../../classes/class-info';
import type { BeanNode } from '../../plan/bean-node';
import type { ValueSource } from '../../plan/links';
import type { BeanState, Scope } from '../state';
import { valueInScope } from './places';
import { holds } from './running-scopes';

/**
 * Whether the container passed `value` to the constructor, factory, setters or fields of a bean in `scope`.
 * Nothing records in which fields a bean keeps its arguments, so they are recognised by their values.
 */
export function isSupplied(value: unknown, bean: BeanState, scope: Scope): boolean {
  const { args = [], injections = [] } = bean.host.plan.linksOf(bean.node) ?? {};
  const others = injections.flatMap((each) => (each.kind === 'method' ? each.sources : each.isLate ? [] : each.source));
  return [...args, ...others].some((source) => comesFrom(source, value, bean, scope));
}

function comesFrom(source: ValueSource, value: unknown, holder: BeanState, scope: Scope): boolean {
  switch (source.kind) {
    case 'constant':
      return source.value === value;
    case 'bean':
    case 'ifSet':
      return isInstanceOf(source.node, value, holder, scope);
    case 'scoped':
    case 'lazy':
      return types.isProxy(value);
    case 'provider':
      return !types.isProxy(value) && hasMethod(value, 'getObjectAsync');
    case 'derived':
      return isDerived(source, value, holder, scope);
    case 'injectionPoint':
      return false;
  }
}

function isInstanceOf(node: BeanNode, value: unknown, holder: BeanState, scope: Scope): boolean {
  const bean = holder.host.states.of(node);
  if (bean.ready) return bean.value === value;
  if (holds(scope, bean)) return !scope.isClosed && valueInScope(scope, bean.placeInScope) === value;
  const type = classOf(value);
  return type !== undefined && node.type !== undefined && classInfo(type).keys.includes(node.type);
}

/** A derived value is a configuration value or a collection of beans. */
function isDerived(
  source: Extract<ValueSource, { kind: 'derived' }>,
  value: unknown,
  holder: BeanState,
  scope: Scope,
): boolean {
  // Looking into a stand-in would create its bean.
  if (types.isProxy(value)) return false;
  const { inputs } = source;
  if (inputs.length === 0) return isDeepStrictEqual(source.derive([]), value);
  const elements: unknown[] = isObject(value) && hasMethod(value, 'values') ? [...(value.values() as [])] : [];
  return (
    elements.length === inputs.length &&
    elements.every((element) => inputs.some((input) => comesFrom(input, element, holder, scope)))
  );
}
