import { AsyncLocal } from '../../api/async-local';
import { exceptionFor } from '../../diagnostics/exceptions';
import type { Gate } from '../gate';
import type { BeanState, Scope } from '../state';
import { valueInScope } from './places';

/** The scopes that are running, innermost first. */
interface Running {
  readonly scope: Scope;
  readonly outer: Running | undefined;
}

const running = new AsyncLocal<Running>();

export function runIn<R>(scope: Scope, action: () => R): R {
  return running.run(entering(scope, running.get()), action);
}

/** Like `runIn(outer, () => runIn(inner, action))`, at half the cost: an HTTP request enters its scopes for every event. */
export function runInBoth<R>(outer: Scope, inner: Scope, action: () => R): R {
  const current = running.get();
  if (current?.scope === inner && current.outer?.scope === outer) return action();
  return running.run(entering(inner, entering(outer, current)), action);
}

/** A scope serves the container that opened it, and that container's ancestors and descendants. */
export function holds(scope: Scope, { node, host }: BeanState): boolean {
  return node.scope === scope.name && (host === scope.host || areRelated(host.gate, scope.host.gate));
}

/** Gives the open scope that holds `bean` for this caller: `explicit` if it fits, otherwise the innermost running one. */
export function scopeFor(bean: BeanState, explicit: Scope | undefined): Scope {
  return explicit !== undefined && !explicit.isClosed && holds(explicit, bean) ? explicit : searchScope(bean, explicit);
}

/** Whether this caller has no open scope for `bean`, or one that has not been given the value. */
export function isAbsentFromScope(bean: BeanState, explicit: Scope | undefined): boolean {
  if (!bean.host.scopes.isOpenable(bean.node.scope)) return false;
  const scope = nearestScope(bean, explicit);
  if (scope === undefined || scope.isClosed) return true;
  const { node, host } = bean;
  if (node.definition.isScopedValue !== true || valueInScope(scope, bean.placeInScope) !== undefined) return false;
  // A value that is derived on demand is present whenever the value that it is derived from is.
  host.recipes.prepare(bean);
  const origin = host.plan.linksOf(node)?.edges.at(0)?.to;
  return origin === undefined || isAbsentFromScope(host.states.of(origin), scope);
}

/** Scopes that can never be reached again are left out, or a job that starts its successor would keep them all alive. */
function entering(scope: Scope, current: Running | undefined): Running {
  return { scope, outer: stillReachable(current, scope) };
}

function stillReachable(entry: Running | undefined, inner: Scope): Running | undefined {
  if (entry === undefined) return undefined;
  const { scope } = entry;
  const outer = stillReachable(entry.outer, inner);
  if (scope.name === inner.name && (scope.host === inner.host || scope.isClosed)) return outer;
  return outer === entry.outer ? entry : { scope, outer };
}

function areRelated(left: Gate, right: Gate): boolean {
  return left.lineage.includes(right) || right.lineage.includes(left);
}

function nearestScope(bean: BeanState, explicit: Scope | undefined): Scope | undefined {
  if (explicit !== undefined && holds(explicit, bean)) return explicit;
  let entry = running.get();
  while (entry !== undefined && !holds(entry.scope, bean)) entry = entry.outer;
  return entry?.scope;
}

function searchScope(bean: BeanState, explicit: Scope | undefined): Scope {
  const scope = nearestScope(bean, explicit);
  if (scope !== undefined && !scope.isClosed) return scope;
  const { node } = bean;
  throw exceptionFor({
    code: 'scope-not-active',
    message: `'${node.beanName}' belongs to a ${node.scope} scope, and ${scope ? 'this one has closed' : 'none is running'}.`,
    bean: node.beanName,
    location: node.location,
    fix: scope
      ? 'await the work before the scope ends, or copy what it needs out of the bean first. The scopes of an HTTP request end with its response, or when its client hangs up, unless the middleware has the option linger.'
      : `use it inside runInScope(...) or openScope('${node.scope}').run(...), not from a constructor, an init method or a timer.`,
  });
}
