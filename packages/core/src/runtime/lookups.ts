import { classOf, isClass, isPlainObject } from '@beanery/support';
import type { GetBeanOptions } from '../api/bean-lookup';
import { isDependencyDescriptor, type Dependency } from '../api/dependencies';
import type { ObjectProvider } from '../api/object-provider';
import { describeKey, isToken, type Class, type Key } from '../api/keys';
import type { ProblemDraft } from '../api/problem';
import { classInfo } from '../classes/class-info';
import { wrongArgument } from '../diagnostics/arguments';
import { exceptionFor } from '../diagnostics/exceptions';
import type { BeanNode } from '../plan/bean-node';
import { allCandidates, choose } from '../plan/candidates';
import type { Catalog } from '../plan/catalog';
import { Choice, type Query } from '../plan/choice';
import { lookupProblem, withArticle } from '../plan/lookup-problems';
import { sortByOrder } from '../plan/order';
import { getDependency, getDependencyAsync, type LookupHost } from './dependency-lookup';
import { isVisible } from '../plan/visibility';
import { obtain, obtainAsync } from './obtain';
import { revealedProductsOf } from './revealed-types';
import { isAbsentFromScope } from './scopes/running-scopes';
import type { BeanRequest, BeanState, BeanStates, Scope } from './state';

type TypeOrOptions = Class | GetBeanOptions | undefined;

/** Answers `getBean` and its kin: from a key to a bean, with the choice remembered until a definition changes. */
export class Lookups implements LookupHost {
  readonly #chosen = new Map<Dependency, BeanState>();

  constructor(
    readonly catalog: Catalog,
    readonly states: BeanStates,
  ) {}

  forgetChoices(): void {
    if (this.#chosen.size > 0) this.#chosen.clear();
  }

  get(key: Dependency, typeOrOptions: TypeOrOptions, scope: Scope | undefined): unknown {
    const bean = this.#chosen.get(key);
    if (bean === undefined || typeOrOptions !== undefined) return this.#getSlowly(key, typeOrOptions, scope);
    if (bean.value !== undefined) return bean.value;
    // One call serves both engines, so that V8 inlines neither here and can still inline this method.
    return (bean.compiled ?? interpretBean).call(bean, scope, undefined);
  }

  /** This is kept apart from {@link get}, so that V8 inlines that into its callers. */
  #getSlowly(key: Dependency, typeOrOptions: TypeOrOptions, scope: Scope | undefined): unknown {
    if (isDependencyDescriptor(key)) return getDependency(this, key, requestFor(typeOrOptions, scope));
    const bean = this.find(key as Key);
    return checked(bean.node, obtain(bean, requestFor(typeOrOptions, scope)), typeOrOptions);
  }

  async getAsync(key: Dependency, typeOrOptions: TypeOrOptions, scope: Scope | undefined): Promise<unknown> {
    if (isDependencyDescriptor(key)) return getDependencyAsync(this, key, requestFor(typeOrOptions, scope));
    const bean = this.find(key as Key);
    return checked(bean.node, await obtainAsync(bean, requestFor(typeOrOptions, scope)), typeOrOptions);
  }

  find(key: Key): BeanState {
    let bean = this.#chosen.get(key);
    if (bean === undefined) {
      bean = this.require(this.queryFor(key));
      // A parent's definitions may change without this container hearing of it.
      if (bean.node.registry === this.catalog.registry) this.#chosen.set(key, bean);
    }
    return bean;
  }

  /** Tries the exact name first, so that a bean which shares its default name with another can be asked about. */
  named(name: string): BeanState {
    const node = this.catalog.named(name);
    return node === undefined ? this.find(name) : this.states.of(node);
  }

  /** Decides as an injection point would, and creates nothing. */
  choose(query: Query): Choice {
    return choose(this.catalog, query);
  }

  candidates(query: Query): readonly BeanNode[] {
    return allCandidates(this.catalog, query);
  }

  /** Says why `choice`, which has no bean, is the answer to `query`. */
  explain(query: Query, choice: Choice): ProblemDraft {
    const { wanted, ...problem } = lookupProblem(
      this.catalog,
      query,
      choice,
      query.asker && `'${query.asker.beanName}'`,
    );
    return { ...problem, path: wanted && [wanted.name] };
  }

  providerFor<T>(query: Query, scope: Scope | undefined): ObjectProvider<T> {
    assertKey(query.key);
    const { catalog, states } = this;
    const asker = query.asker && states.of(query.asker);
    const requestWith = (args?: readonly unknown[]): BeanRequest => ({ scope, args, acceptsEarly: true, asker });
    const get = (bean: BeanState, args?: readonly unknown[]): T => obtain(bean, requestWith(args)) as T;
    const getIfPresent = (bean: BeanState): T | undefined => (isAbsentFromScope(bean, scope) ? undefined : get(bean));
    return {
      getObject: (...args) => get(this.require(query), args),
      getObjectAsync: async (...args) => (await obtainAsync(this.require(query), requestWith(args))) as T,
      getIfAvailable: () => {
        const choice = this.#chooseNow(query);
        return choice.node === undefined && choice.count === 0 ? undefined : getIfPresent(this.require(query, choice));
      },
      getIfUnique: () => {
        const { node } = this.#chooseNow(query);
        return node && getIfPresent(states.of(node));
      },
      [Symbol.iterator]: () => {
        const nodes = allCandidates(catalog, query);
        const beans = nodes.map((node) => get(states.of(node)));
        return sortByOrder(nodes, beans).values();
      },
    };
  }

  /** A product whose type only its factory knows is the last resort, so that it never makes another choice ambiguous. */
  #chooseNow(query: Query): Choice {
    const choice = choose(this.catalog, query);
    const { key, qualifiers = [] } = query;
    if (choice.node !== undefined || choice.count > 0 || typeof key === 'string' || qualifiers.length > 0)
      return choice;
    const products = this.catalog
      .lineage()
      .flatMap((catalog) => revealedProductsOf(catalog, this.states, key))
      .filter((node) => isVisible(node, query));
    return new Choice(products.length === 1 ? products[0] : undefined, undefined, products);
  }

  queryFor(key: unknown, qualifiers?: Query['qualifiers']): Query {
    assertKey(key);
    return { key, qualifiers };
  }

  require(query: Query, choice: Choice = this.#chooseNow(query)): BeanState {
    if (choice.node !== undefined) return this.states.of(choice.node);
    throw exceptionFor(this.explain(query, choice));
  }
}

function interpretBean(this: BeanState, scope: Scope | undefined): unknown {
  return obtain(this, { scope });
}

function assertKey(key: unknown): asserts key is Key {
  if (typeof key === 'string' || isClass(key)) return;
  throw exceptionFor({
    code: 'unknown-type',
    message: `A bean was asked for with ${key === undefined ? 'undefined, which an import cycle may have caused' : `a value of type ${typeof key}`}.`,
    fix: 'pass a class, a token or a bean name.',
  });
}

function requestFor(typeOrOptions: TypeOrOptions, scope: Scope | undefined): BeanRequest {
  const args = typeOrOptions === undefined || typeof typeOrOptions === 'function' ? undefined : argsOf(typeOrOptions);
  return { scope, args };
}

function argsOf(options: GetBeanOptions): readonly unknown[] | undefined {
  if (isPlainObject(options)) {
    const { args } = options;
    if (Array.isArray(args) || (args === undefined && Object.keys(options).every((name) => name === 'args')))
      return args;
  }
  throw wrongArgument('getBean', options, '{ args: [...] } after the key, or a class after a name');
}

function checked(node: BeanNode, value: unknown, type: TypeOrOptions): unknown {
  if (typeof type !== 'function' || node.keys.includes(type) || Object(value) instanceof type) return value;
  const actual = classOf(value);
  // Nothing tells whether an object that declares no type fits an interface.
  if (isToken(type) && (actual === undefined ? node.type === undefined : classInfo(actual).keys.includes(type)))
    return value;
  throw exceptionFor({
    code: 'wrong-type',
    message: `'${node.name}' is ${withArticle(actual ? describeKey(actual) : typeof value)}, not ${withArticle(describeKey(type))}.`,
    bean: node.name,
    location: node.location,
    fix: isToken(type)
      ? `add @Implements(${type.name}) to its class, or ask for another bean.`
      : 'ask for another bean, or for its own type.',
  });
}
