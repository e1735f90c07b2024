import { classOf, isClass, isPlainObject } from '@beanery/support';
import type { GetBeanOptions, ObjectProvider } from '../api/bean-factory';
import { describeKey, isToken, type Class, type Key } from '../api/keys';
import { classInfo } from '../classes/class-info';
import { wrongArgument } from '../diagnostics/arguments';
import { exceptionFor } from '../diagnostics/exceptions';
import { allCandidates, choose, type Choice, type Query } from '../plan/candidates';
import { lookupFault, withArticle } from '../plan/lookup-faults';
import { sortByOrder } from '../plan/order';
import { asBean, type Bean } from './bean';
import type { Container } from './container';
import { isAbsentFromScope, type OpenScope } from './scopes';
import type { Request } from './task';

type TypeOrOptions = Class | GetBeanOptions | undefined;

/** Answers `getBean` and its kin: from a key to a bean, with the choice remembered until a definition changes. */
export class Lookups {
  readonly chosen = new Map<Key, Bean>();

  constructor(private readonly container: Container) {}

  get(key: Key, typeOrOptions: TypeOrOptions, scope: OpenScope | undefined): unknown {
    const bean = this.chosen.get(key);
    if (bean === undefined || typeOrOptions !== undefined) return this.#getSlowly(key, typeOrOptions, scope);
    return bean.value !== undefined ? bean.value : bean.make(scope, undefined);
  }

  /** Apart from {@link get}, so that V8 inlines that into its callers. */
  #getSlowly(key: Key, typeOrOptions: TypeOrOptions, scope: OpenScope | undefined): unknown {
    const bean = this.find(key);
    return checked(bean, this.container.obtain(bean, requestFor(bean, typeOrOptions, scope)), typeOrOptions);
  }

  async getAsync(key: Key, typeOrOptions: TypeOrOptions, scope: OpenScope | undefined): Promise<unknown> {
    const bean = this.find(key);
    return checked(bean, await this.container.obtainAsync(bean, requestFor(bean, typeOrOptions, scope)), typeOrOptions);
  }

  find(key: Key): Bean {
    let bean = this.chosen.get(key);
    if (bean === undefined) {
      assertKey(key);
      bean = this.#require({ key });
      // A parent's definitions may change without this container hearing of it.
      if (bean.container === this.container) this.chosen.set(key, bean);
    }
    return bean;
  }

  providerFor<T>(query: Query, scope: OpenScope | undefined): ObjectProvider<T> {
    assertKey(query.key);
    const { container } = this;
    const asker = query.asker && asBean(query.asker);
    const requestOf = (bean: Bean, args: readonly unknown[]): Request => ({
      ...requestFor(bean, { args }, scope),
      acceptsEarly: true,
      asker,
    });
    const obtain = (bean: Bean, args: readonly unknown[] = []): T => container.obtain(bean, requestOf(bean, args)) as T;
    const obtainIfPresent = (bean: Bean): T | undefined => (isAbsentFromScope(bean, scope) ? undefined : obtain(bean));
    const choice = (): Choice => choose(container.catalog, query);
    return {
      getObject: (...args) => obtain(this.#require(query), args),
      getObjectAsync: async (...args) => {
        const bean = this.#require(query);
        return (await container.obtainAsync(bean, requestOf(bean, args))) as T;
      },
      getIfAvailable: () => {
        const found = choice();
        const isAbsent = found.node === undefined && found.candidates.length === 0;
        return isAbsent ? undefined : obtainIfPresent(this.#require(query, found));
      },
      getIfUnique: () => {
        const { node } = choice();
        return node && obtainIfPresent(asBean(node));
      },
      [Symbol.iterator]: () => {
        const nodes = allCandidates(container.catalog, query);
        return sortByOrder(
          nodes,
          nodes.map((node) => obtain(asBean(node))),
        ).values();
      },
    };
  }

  #require(query: Query, choice: Choice = choose(this.container.catalog, query)): Bean {
    const { catalog } = this.container;
    if (choice.node !== undefined) return asBean(choice.node);
    const { wanted, ...fault } = lookupFault(catalog, query, choice, query.asker && `'${query.asker.beanName}'`);
    throw exceptionFor({ ...fault, path: wanted && [wanted.name] });
  }
}

function assertKey(key: unknown): void {
  if (typeof key === 'string' || isClass(key)) return;
  throw exceptionFor({
    code: 'unknown-type',
    message: `A bean was asked for with ${key === undefined ? 'undefined, which an import cycle may have caused' : `a value of type ${typeof key}`}.`,
    fix: 'pass a class, a token or a bean name.',
  });
}

function requestFor(bean: Bean, typeOrOptions: TypeOrOptions, scope: OpenScope | undefined): Request {
  const args = typeOrOptions === undefined || typeof typeOrOptions === 'function' ? undefined : argsOf(typeOrOptions);
  return { scope, recipe: args && bean.container.recipeWithArguments(bean, args) };
}

function argsOf(options: GetBeanOptions): readonly unknown[] | undefined {
  if (isPlainObject(options)) {
    const { args } = options;
    if (Array.isArray(args) || (args === undefined && Object.keys(options).every((name) => name === 'args')))
      return args;
  }
  throw wrongArgument('getBean', options, '{ args: [...] } after the key, or a class after a name');
}

function checked(bean: Bean, value: unknown, type: TypeOrOptions): unknown {
  if (typeof type !== 'function' || bean.keys.includes(type) || Object(value) instanceof type) return value;
  const actual = classOf(value);
  // Nothing tells whether an object that declares no type fits an interface.
  if (isToken(type) && (actual === undefined ? bean.type === undefined : classInfo(actual).keys.includes(type)))
    return value;
  throw exceptionFor({
    code: 'wrong-type',
    message: `'${bean.name}' is ${withArticle(actual ? describeKey(actual) : typeof value)}, not ${withArticle(describeKey(type))}.`,
    bean: bean.name,
    location: bean.location,
    fix: isToken(type)
      ? `add @Implements(${type.name}) to its class, or ask for another bean.`
      : 'ask for another bean, or for its own type.',
  });
}
