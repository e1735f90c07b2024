// @lazy-part subclasses
import type { MemberName } from '@beanery/support';
import type { MethodReplacer } from '../api/extension-points';
import type { Class } from '../api/keys';
import type { Point } from '../classes/injection-sites';
import { isDeclaredAsync } from '../classes/methods';
import { adoptingSubclassOf, subclassWith } from '../metadata/subclass';
import type { Override } from '../plan/links';
import { discoverEdges } from './dependencies';
import type { Lookups } from './lookups';
import { obtain, obtainAsync } from './obtain';
import { currentOrigin, taskWaitingAt } from './origin';
import type { BeanRequest, BeanState } from './state';

type Method = (this: object, ...args: unknown[]) => unknown;

/** Gives the class to construct for a bean whose methods lead back to the container. */
export function classWithOverrides(
  owner: BeanState,
  lookups: Lookups,
  type: Class,
  overrides: readonly Override[],
): Class {
  return subclassWith(
    type,
    new Map<MemberName, Method>(overrides.map((each) => [each.method, methodFor(owner, lookups, type, each)])),
    adoptingSubclassOf(type),
  );
}

function methodFor(owner: BeanState, lookups: Lookups, type: Class, override: Override): Method {
  const { states } = owner.host;
  const name = String(override.method);
  if (override.kind === 'replace') {
    return function (...args) {
      const replacer = obtain(states.of(override.node), { acceptsEarly: true }) as MethodReplacer;
      return replacer.reimplement(this, name, args);
    };
  }
  const isAsync = isDeclaredAsync(type, override.method);
  const waitFix =
    override.kind === 'route'
      ? `take the bean as a parameter of the @Bean method that needs it, instead of calling this.${name}().`
      : `declare ${name}() async.`;
  const targetOf = (): BeanState =>
    override.kind === 'route' ? routeTarget(lookups.named(override.beanName)) : states.of(override.node);
  return (...args) => {
    const bean = targetOf();
    if (override.kind === 'route') noteUse(bean);
    const request: BeanRequest = { acceptsEarly: true, waitFix, asker: owner, args };
    return isAsync ? obtainAsync(bean, request) : obtain(bean, request);
  };
}

/** A `@Bean` method that returns a FactoryBean gives the factory, as its return type says. */
function routeTarget({ host, node }: BeanState): BeanState {
  return host.states.of(node.factory ?? node);
}

/** Only the call shows that one `@Bean` method uses another, and starting and stopping must respect that too. */
function noteUse({ node }: BeanState): void {
  const origin = currentOrigin();
  if (origin === undefined || taskWaitingAt(origin) === undefined) return;
  const point: Point = { role: 'method', member: node.definition.factoryMethodName };
  const user = origin.frame.bean;
  // A bean of an unrelated container may be the caller, and its order of destruction is not this one's concern.
  if (user.host.states.knows(node)) discoverEdges(user, [{ to: node, kind: 'deferred', point, choice: undefined }]);
}
