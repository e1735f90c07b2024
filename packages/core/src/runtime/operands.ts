import type { InjectionPoint } from '../api/extension-points';
import type { Source } from '../plan/bean-node';
import { asBean, type Bean } from './bean';
import type { Occasion, Step } from './recipe';
import { isAbsentFromScope } from './scopes';
import { createStandIn } from './stand-in';

/** Appends the steps that leave the value of `source`, a dependency of `owner`, on the stack. */
export function lowerSource(steps: Step[], source: Source, owner: Bean): void {
  switch (source.kind) {
    case 'constant':
      steps.push({ op: 'constant', value: source.value });
      break;
    case 'bean':
      steps.push({ op: 'load', bean: asBean(source.node), point: source.point });
      break;
    case 'derived':
      for (const input of source.inputs) lowerSource(steps, input, owner);
      steps.push({ op: 'derive', arity: source.inputs.length, derive: source.derive });
      break;
    default:
      steps.push({ op: 'derive', arity: 0, derive: (_, occasion) => handleFor(source, owner, occasion) });
  }
}

/** The values that stand for beans without creating one. They remember the scope that their holder was made for. */
function handleFor(
  source: Exclude<Source, { kind: 'constant' | 'bean' | 'derived' }>,
  owner: Bean,
  occasion: Occasion,
): unknown {
  const { scope } = occasion;
  const obtain = (bean: Bean): unknown => bean.container.obtain(bean, { scope, acceptsEarly: true, asker: owner });
  switch (source.kind) {
    case 'scoped':
      return createStandIn(source.node.type, () => obtain(asBean(source.node)));
    case 'lazy': {
      const beans = source.nodes.map(asBean);
      const isLasting = beans.every((bean) => bean.scope === 'singleton' || bean.scope === 'prototype');
      let found: { value: unknown } | undefined;
      return createStandIn(source.type, () => {
        if (found === undefined || !isLasting) found = { value: source.derive(beans.map(obtain)) };
        return found.value;
      });
    }
    case 'provider':
      return owner.container.lookups.providerFor(source.query, scope);
    case 'ifSet':
      return isAbsentFromScope(asBean(source.node), scope) ? undefined : obtain(asBean(source.node));
    case 'injectionPoint':
      return injectionPointOf(occasion);
  }
}

function injectionPointOf({ asker, point }: Occasion): InjectionPoint | undefined {
  return (
    asker && {
      beanName: asker.beanName,
      declaringClass: point?.owner ?? asker.type,
      member: point?.member,
      parameterIndex: point?.index,
    }
  );
}
