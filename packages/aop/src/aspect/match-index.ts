import type { Class } from '@beanery/core';
import { findRecord, isToken, type BeanInfo } from '@beanery/core/spi';
import { classOf } from '@beanery/support';
import { matchRules, type AdviceSource, type Match, type Rule } from '../advice/rule';
import { targetOfClass, targetOfInstance, type Target } from '../pointcut/target';
import { isPrimitiveType } from '../pointcut/type-patterns';
import type { BeanRule } from './rule-reader';

interface Entry {
  readonly target: Target;
  /** These are the keys of the bean that it was made for. Another bean of the class may implement more. */
  readonly declaredKeys: readonly Class[];
  matches: readonly Match[];
  rulesSeen: number;
}

/** Matches each rule once against each class and method. Only `bean(...)` needs a pass for each bean. */
export class MatchIndex {
  /** The advice that has matched something. */
  readonly used = new Set<AdviceSource>();
  /** The matches that do not apply, because a decorator has turned the method into an accessor. */
  readonly onAccessors: Match[] = [];
  readonly #entries = new Map<Class, Entry>();
  #byClass: readonly BeanRule[] = [];
  #byName: readonly BeanRule[] = [];

  /** `rules` may grow, as advisor beans come to exist. */
  constructor(private readonly rules: readonly BeanRule[]) {}

  get targets(): Target[] {
    return Array.from(this.#entries.values(), ({ target }) => target);
  }

  /** Gives `undefined` when only an instance can tell. */
  targetOf(bean: BeanInfo): Target | undefined {
    return this.#entryOf(bean, undefined)?.target;
  }

  matchesOf(bean: BeanInfo, instance?: object): readonly Match[] {
    const entry = this.#entryOf(bean, instance);
    if (entry === undefined) return [];
    if (this.#byClass.length + this.#byName.length < this.rules.length) {
      this.#byClass = this.rules.filter((rule) => !rule.usesBeanName);
      this.#byName = this.rules.filter((rule) => rule.usesBeanName);
    }
    if (entry.rulesSeen < this.#byClass.length) {
      entry.matches = this.#addMatches(entry, this.#byClass.slice(entry.rulesSeen), bean);
      entry.rulesSeen = this.#byClass.length;
    }
    return this.#byName.length === 0 ? entry.matches : this.#addMatches(entry, this.#byName, bean);
  }

  #addMatches({ target, matches }: Entry, rules: readonly Rule[], bean: BeanInfo): readonly Match[] {
    const subject = { target, beanName: bean.name };
    const found = matchRules(rules, subject);
    for (const { advice } of found) this.used.add(advice);
    const { methodsMadeAccessors } = target;
    if (methodsMadeAccessors.length > 0) this.onAccessors.push(...matchRules(rules, subject, methodsMadeAccessors));
    return matches.length === 0 ? found : [...matches, ...found];
  }

  #entryOf({ type: declaredType, keys }: BeanInfo, instance: object | undefined): Entry | undefined {
    const type = instance === undefined ? declaredType : classOf(instance);
    const known = type && this.#entries.get(type);
    if (known?.declaredKeys.length === keys.length && keys.every((key) => known.declaredKeys.includes(key)))
      return known;

    if (type !== undefined && isPlainValue(type)) return undefined;
    let target: Target;
    if (instance !== undefined) target = targetOfInstance(instance, keys);
    else if (type !== undefined && type !== Object && !isToken(type)) target = targetOfClass(type, keys);
    else return undefined;
    const entry = { target, declaredKeys: keys, matches: [], rulesSeen: 0 };
    // An object literal is not remembered, since each has methods of its own.
    if (type !== undefined) this.#entries.set(type, entry);
    return entry;
  }
}

/**
 * Primitives, functions, arrays and bytes are data. `find*` is not meant for `Array.find`, and Node refuses a proxy
 * where it wants a `Buffer`. `Array.prototype` is an array in every realm, and a subclass's prototype is not.
 */
function isPlainValue(type: Class): boolean {
  if (findRecord(type) !== undefined) return false;
  const prototype = type.prototype as Partial<Uint8Array> | undefined;
  return (
    isPrimitiveType(type) ||
    typeof prototype === 'function' ||
    Array.isArray(prototype) ||
    prototype?.BYTES_PER_ELEMENT !== undefined ||
    type === ArrayBuffer
  );
}
