import type { MemberName } from '@beanery/support';
import type { MethodReplacer } from '../api/extension-points';
import type { Class } from '../api/keys';
import { isDeclaredAsync } from '../definition/callbacks';
import { subclassWith } from '../metadata/subclass';
import type { Override } from '../plan/bean-node';
import { asBean, type Bean } from './bean';
import { currentOrigin, taskWaitingAt } from './origin';
import type { Request } from './task';

type Method = (this: object, ...args: unknown[]) => unknown;

/** The class to construct for a bean whose methods lead back to the container. */
export function classWithOverrides(owner: Bean, type: Class, overrides: readonly Override[]): Class {
  if (overrides.length === 0) return type;
  return subclassWith(
    type,
    new Map<MemberName, Method>(overrides.map((each) => [each.method, methodFor(owner, type, each)])),
  );
}

function methodFor(owner: Bean, type: Class, override: Override): Method {
  const { container } = owner;
  const name = String(override.method);
  if (override.kind === 'replace') {
    return function (...args) {
      const replacer = container.obtain(asBean(override.node), { acceptsEarly: true }) as MethodReplacer;
      return replacer.reimplement(this, name, args);
    };
  }
  const isAsync = isDeclaredAsync(type, override.method);
  const waitFix =
    override.kind === 'route'
      ? `take the bean as a parameter of the @Bean method that needs it, instead of calling this.${name}().`
      : `declare ${name}() async.`;
  const targetOf = (): Bean =>
    override.kind === 'route' ? routeTarget(owner, override.beanName) : asBean(override.node);
  return (...args) => {
    const bean = targetOf();
    if (override.kind === 'route') noteUse(bean);
    const request: Request = {
      acceptsEarly: true,
      waitFix,
      asker: owner,
      recipe: bean.container.recipeWithArguments(bean, args),
    };
    return isAsync ? container.obtainAsync(bean, request) : container.obtain(bean, request);
  };
}

/** A `@Bean` method that returns a FactoryBean gives the factory, as its return type says. */
function routeTarget({ container }: Bean, name: string): Bean {
  const bean = container.lookups.find(name);
  return asBean(bean.factory ?? bean);
}

/** Only the call shows that one `@Bean` method uses another, and starting and stopping must respect that too. */
function noteUse(used: Bean): void {
  const origin = currentOrigin();
  const edges = taskWaitingAt(origin) && origin?.frame.bean.links?.edges;
  if (edges === undefined || edges.some(({ to }) => to === used)) return;
  edges.push({ to: used, kind: 'deferred', point: { role: 'method', member: used.definition.factoryMethodName } });
}
