import type { InjectionPoint } from '../api/extension-points';
import type { HandleSource } from '../recipe/recipe';
import { createLazyStandIn } from './lazy-stand-in';
import type { Lookups } from './lookups';
import { obtain } from './obtain';
import { isAbsentFromScope } from './scopes/running-scopes';
import { createStandIn } from './stand-in';
import type { BeanState, HandleFactory, Purpose } from './state';

/** Makes the values that stand for beans without creating one. They remember the scope that their holder was made for. */
export class Handles implements HandleFactory {
  constructor(private readonly lookups: Lookups) {}

  handleFor(source: HandleSource, holder: BeanState, purpose: Purpose): unknown {
    const { scope } = purpose;
    const { states } = holder.host;
    const get = (bean: BeanState): unknown => obtain(bean, { scope, acceptsEarly: true, asker: holder });
    switch (source.kind) {
      case 'scoped': {
        const bean = states.of(source.node);
        return createStandIn(source.node.type, () => get(bean));
      }
      case 'lazy': {
        const beans = source.nodes.map((node) => states.of(node));
        return createLazyStandIn(source.type, beans, () => source.derive(beans.map(get)));
      }
      case 'provider':
        return this.lookups.providerFor(source.query, scope);
      case 'ifSet': {
        const bean = states.of(source.node);
        return isAbsentFromScope(bean, scope) ? undefined : get(bean);
      }
      case 'injectionPoint':
        return injectionPointOf(purpose);
    }
  }
}

function injectionPointOf({ asker, point }: Purpose): InjectionPoint | undefined {
  return (
    asker && {
      beanName: asker.node.beanName,
      declaringClass: point?.owner ?? asker.node.type,
      member: point?.member,
      parameterIndex: point?.index,
    }
  );
}
