import type { Class } from '@beanery/core';
import { disguise, subclassWith } from '@beanery/core/spi';
import type { MemberName } from '@beanery/support';
import { AdvisedMethod } from '../advice/advised-method';
import type { ChainSite } from '../advice/chain';
import { groupBy } from '../advice/rule';
import type { Callable } from '../pointcut/target';
import { noteAdvised, type AdvicePlan } from './advised-objects';
import { subclassFindingCopies } from './method-copies';

/** Gives a subclass that overrides the advised methods and nothing else, so the others cost what they did. */
export function weaveClass(base: Class, plan: AdvicePlan): Class {
  const methods = wovenMethods(base.prototype as object, plan);
  // Only a standard decorator can run code as an instance is made, and so put a copy of a method on it.
  const woven = base[Symbol.metadata]
    ? subclassFindingCopies(base, methods, (instance, keys) => weaveCopies(instance, keys, plan))
    : subclassWith(base, methods);
  noteAdvised(woven.prototype as object, { plan, isProxy: false });
  return woven;
}

function weaveCopies(instance: object, keys: readonly MemberName[], whole: AdvicePlan): void {
  const plan = { ...whole, matches: whole.matches.filter(({ method }) => keys.includes(method.key)) };
  if (canWeaveInstance(instance, plan)) weaveInstance(instance, plan);
}

export function canWeaveInstance(instance: object, plan: AdvicePlan): boolean {
  return plan.matches.every(({ method }) => {
    const own = Object.getOwnPropertyDescriptor(instance, method.key);
    return own === undefined ? Object.isExtensible(instance) : own.configurable || own.writable;
  });
}

/** Gives the object advised methods of its own. They are enumerable only where they replace such a property. */
export function weaveInstance(instance: object, plan: AdvicePlan): void {
  const originals = Object.create(
    Object.getPrototypeOf(instance),
    Object.getOwnPropertyDescriptors(instance),
  ) as object;
  for (const [key, method] of wovenMethods(originals, plan)) {
    const attributes = Object.hasOwn(instance, key) ? {} : { writable: true, configurable: true };
    Object.defineProperty(instance, key, { ...attributes, value: disguise(method, Reflect.get(originals, key)) });
  }
  noteAdvised(instance, { plan, isProxy: false });
}

function wovenMethods(holder: object, { matches, beanName, logger }: AdvicePlan): Map<MemberName, Callable> {
  const methods = new Map<MemberName, Callable>();
  for (const [method, own] of groupBy(matches, (match) => match.method)) {
    const site = { method, beanName, logger, holder: holder as ChainSite['holder'] };
    methods.set(method.key, entryOf(new AdvisedMethod(site, own)));
  }
  return methods;
}

function entryOf(advised: AdvisedMethod): Callable {
  // A function in method syntax cannot be called with `new`, just like the method that it replaces.
  return {
    advised(this: unknown, ...args: unknown[]): unknown {
      return advised.run(this as object, args);
    },
  }.advised;
}
