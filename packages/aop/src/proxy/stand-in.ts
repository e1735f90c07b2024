import { inspect } from 'node:util';
import { disguise } from '@beanery/core/spi';
import { classOf, isAsyncFunction, type MemberName } from '@beanery/support';
import { AdvisedMethod } from '../advice/advised-method';
import { isPromise } from '../advice/chain';
import { groupBy, type Match } from '../advice/rule';
import { memoize } from '../pointcut/catalog';
import { isCallable, isObjectPrototype, type Callable } from '../pointcut/target';
import { noteAdvised, type AdvicePlan } from '../weave/advised-objects';
import type { TargetSource } from './target-source';

/** Lends the current target to `action`. */
type Lender = <R>(action: (target: object) => R) => R;

/**
 * Makes the proxies of one bean, which share their chains. Every method and accessor runs on the target itself,
 * never on the proxy, which is what keeps `#private` members and the internals of a `Map` working.
 */
export class StandIns {
  readonly #plan: AdvicePlan;
  /** It is keyed by name and then by function, since an instance may have replaced a method with a bound copy. */
  readonly #advised = new Map<MemberName, (code: Callable) => AdvisedMethod>();
  /** Maps each target to its proxy, for advice that binds `this`. */
  readonly #proxies: WeakMap<object, object> | undefined;

  constructor(plan: AdvicePlan) {
    this.#plan = plan;
    if (plan.matches.some(({ values }) => values !== undefined)) this.#proxies = new WeakMap();
    for (const [key, matches] of groupBy(plan.matches, ({ method }) => method.key)) {
      this.#advised.set(
        key,
        memoize((code) => this.#advise(matches, code)),
      );
    }
  }

  of(target: object): object {
    const isLiteral = classOf(target) === undefined;
    const wrappers = new Map<MemberName, { code: unknown; wrapper: unknown }>();
    // A proxy may not misreport the properties of a frozen target, so one that wraps own functions hides its target.
    const wrapsOwn = isLiteral || [...this.#advised.keys()].some((key) => Object.hasOwn(target, key));

    const wrap = (key: MemberName, code: unknown): unknown => {
      const isField = Object.hasOwn(target, key) && !(isLiteral || (wrapsOwn && this.#advised.has(key)));
      if (isField || !isMethodOf(target, key)) return code;
      const advised = this.#advised.get(key)?.(code as Callable);
      return wrapperFor(code as Callable, proxy, (args, keepIdentity) =>
        keepIdentity(advised ? advised.run(target, args) : (code as Callable).apply(target, args), target),
      );
    };
    const traps: ProxyHandler<object> = {
      get(_, key) {
        const value: unknown = Reflect.get(target, key);
        if (typeof value !== 'function') return value === target && !Object.hasOwn(target, key) ? proxy : value;
        let known = wrappers.get(key);
        if (known?.code !== value) wrappers.set(key, (known = { code: value, wrapper: wrap(key, value) }));
        return known.wrapper;
      },
      set(_, key, value) {
        // A function put here, such as a spy, may call the wrapper that it replaces, so it is not wrapped again.
        if (typeof value === 'function') wrappers.set(key, { code: value, wrapper: value });
        return Reflect.set(target, key, value);
      },
    };
    const proxy = wrapsOwn ? hiding((action) => action(target), traps) : new Proxy(target, traps);
    noteAdvised(proxy, { plan: this.#plan, isProxy: true, target });
    this.#proxies?.set(target, proxy);
    return proxy;
  }

  /** A proxy that asks `source` for its target at each use. */
  ofSource(source: TargetSource): object {
    const prototype = source.getTargetClass().prototype as object;
    const lend = lenderOf(source);
    const wrappers = new Map<MemberName, Callable>();

    const wrap = (key: MemberName): Callable =>
      wrapperFor(Reflect.get(prototype, key) as Callable, proxy, (args, keepIdentity) =>
        lend((target) => {
          const code = Reflect.get(target, key) as Callable;
          const advised = this.#advised.get(key)?.(code);
          return keepIdentity(advised ? advised.run(target, args) : code.apply(target, args), target);
        }),
      );
    const proxy = hiding(lend, {
      get(_, key) {
        if (!wrappers.has(key) && isMethodOf(prototype, key)) wrappers.set(key, wrap(key));
        return wrappers.get(key) ?? lend((target): unknown => Reflect.get(target, key));
      },
      set: (_, key, value) => lend((target) => Reflect.set(target, key, value)),
      getPrototypeOf: () => prototype,
    });
    noteAdvised(proxy, { plan: this.#plan, isProxy: true });
    return proxy;
  }

  #advise(matches: readonly Match[], code: Callable): AdvisedMethod {
    const { beanName, logger } = this.#plan;
    const [{ method }] = matches;
    const standInOf = (target: object): object => this.#proxies?.get(target) ?? target;
    return new AdvisedMethod({ method, beanName, logger, standInOf, holder: { [method.key]: code } }, matches);
  }
}

type IdentityKeeper = (result: unknown, target: object) => unknown;

/** `return this` gives the proxy, or a chained call would escape its advice. */
function wrapperFor(code: Callable, proxy: object, call: (args: unknown[], keep: IdentityKeeper) => unknown): Callable {
  const swap: IdentityKeeper = (result, target) => (result === target ? proxy : result);
  // Only an async function's promise is sure to be new, so that replacing it cannot be noticed.
  const keep: IdentityKeeper = isAsyncFunction(code)
    ? (result, target) => (isPromise(result) ? result.then((value) => swap(value, target)) : result)
    : swap;
  return disguise((...args: unknown[]) => call(args, keep), code);
}

/** It is false for an accessor that gives a function, a class kept in a property, and the methods of `Object`. */
function isMethodOf(object: object, key: MemberName): boolean {
  for (let holder: object | null = object; holder !== null; holder = Object.getPrototypeOf(holder) as object | null) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, key);
    if (descriptor) return key !== 'constructor' && isCallable(descriptor.value) && !isObjectPrototype(holder);
  }
  return false;
}

/** Makes a proxy over an empty object, so that the language's invariants for a frozen target do not apply to it. */
function hiding(lend: Lender, traps: ProxyHandler<object>): object {
  // `console.log` bypasses the traps and shows this object, so it has to lead to the target.
  const empty = { [inspect.custom]: (): unknown => lend((target) => target) };
  return new Proxy(empty, {
    has: (_, key) => lend((target) => Reflect.has(target, key)),
    ownKeys: () => lend(Reflect.ownKeys),
    getPrototypeOf: () => lend(Reflect.getPrototypeOf),
    defineProperty: (_, key, descriptor) => lend((target) => Reflect.defineProperty(target, key, descriptor)),
    deleteProperty: (_, key) => lend((target) => Reflect.deleteProperty(target, key)),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = lend((target) => Reflect.getOwnPropertyDescriptor(target, key));
      return descriptor && { ...descriptor, configurable: true };
    },
    preventExtensions: () => false,
    ...traps,
  });
}

function lenderOf(source: TargetSource): Lender {
  return <R>(action: (target: object) => R): R => {
    const target = source.getTarget();
    const release = (): void => source.releaseTarget?.(target);
    let result: R | undefined;
    try {
      result = action(target);
      return isPromise(result) && source.releaseTarget ? (result.finally(release) as R) : result;
    } finally {
      if (!isPromise(result)) release();
    }
  };
}
