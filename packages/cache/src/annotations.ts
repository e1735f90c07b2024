import {
  AdviceOrder,
  AnnotationSupport,
  ApplicationContext,
  Around,
  Aspect,
  assertKnownOptions,
  badArgument,
  createAnnotation,
  Order,
  pointcut,
  shareAcrossCopies,
  type AnnotationType,
  type MethodAnnotator,
  type ProceedingJoinPoint,
  type SmartInitializingSingleton,
} from 'beanery';
import { activeTransactions, Transactional, TransactionalMethods, type Transaction } from 'beanery/tx';
import { assertCacheName } from './cache-manager';
import type { CachedMethod } from './cached-method';
import { CachedMethods } from './cached-methods';
import { checkDefaultKeys, checkOperation } from './checks';
import { MethodRun } from './method-run';
import type { CacheableOptions, CacheAttributes, CacheEvictOptions, OperationKind } from './options';
import { andThen } from './steps';

/** A method decorator that takes the name of a cache. It can be repeated, and an overriding method inherits it. */
export type CacheAnnotation<Options> = ((name: string, options?: Options) => MethodAnnotator) &
  AnnotationType<CacheAttributes<Options>>;

type OptionTypes = Readonly<Record<string, readonly string[]>>;

const FORMULA = ['function', 'string'];
const COMMON = { key: FORMULA, condition: FORMULA, manager: ['string'] };
const STORING = { ...COMMON, ttl: ['number', 'string'], unless: FORMULA };
const EVICTING = { ...COMMON, allEntries: ['boolean'], beforeInvocation: ['boolean'] };

/** Answers from the cache `name`. On a miss it runs the method, once for all who ask meanwhile, and keeps the result. */
export const Cacheable: CacheAnnotation<CacheableOptions> = cacheAnnotation('Cacheable', STORING);

/** Always runs the method, and puts its result in the cache `name`. */
export const CachePut: CacheAnnotation<CacheableOptions> = cacheAnnotation('CachePut', STORING);

/** Removes an entry from the cache `name`, or all of them, when the method has succeeded. */
export const CacheEvict: CacheAnnotation<CacheEvictOptions> = cacheAnnotation('CacheEvict', EVICTING);

const cachedMethods = pointcut
  .annotatedWith(Cacheable)
  .or(pointcut.annotatedWith(CachePut))
  .or(pointcut.annotatedWith(CacheEvict));
const transactionalMethods = pointcut
  .annotatedWith(Transactional)
  .or(pointcut.targetAnnotatedWith(Transactional))
  .and('execution(async * *(..))');

@Aspect({ name: 'beanery.cacheAspect', inject: [ApplicationContext, AnnotationSupport, TransactionalMethods] })
@Order(AdviceOrder.cache)
class CacheAspect implements SmartInitializingSingleton {
  // The members are not #private, which the build would turn into slow WeakMap lookups in a decorated class.
  private readonly methods: CachedMethods;

  constructor(
    context: ApplicationContext,
    support: AnnotationSupport,
    private readonly transactionalMethods: TransactionalMethods,
  ) {
    this.methods = new CachedMethods({ Cacheable, CachePut, CacheEvict }, context, support);
  }

  @Around(cachedMethods)
  cache(call: ProceedingJoinPoint): unknown {
    const active = activeTransactions();
    const transactions = active.length === 0 ? active : this.transactionalMethods.transactionsOf(call);
    const method = this.methods.find(call);
    return method === undefined ? this.bindAndInvoke(call, transactions) : method.invoke(call, transactions);
  }

  afterSingletonsInstantiated(): void {
    this.methods.assertUsable();
  }

  private bindAndInvoke(call: ProceedingJoinPoint, transactions: readonly Transaction[]): unknown {
    return andThen(this.methods.bind(call), (method) => (method as CachedMethod).invoke(call, transactions));
  }
}

@Aspect('beanery.cacheInTransactionAspect')
@Order(AdviceOrder.transaction + 1)
class CacheInTransactionAspect {
  @Around(cachedMethods.and(transactionalMethods))
  joinTransaction(call: ProceedingJoinPoint): unknown {
    return MethodRun.proceedInTransaction(call);
  }
}

shareAcrossCopies('beanery/cache', { Cacheable, CachePut, CacheEvict, CacheAspect, CacheInTransactionAspect });

function cacheAnnotation<Options>(kind: OperationKind, optionTypes: OptionTypes): CacheAnnotation<Options> {
  return createAnnotation<CacheAttributes, [string, object?]>(kind, {
    targets: ['method'],
    inherited: true,
    repeatable: true,
    imports: () => [CacheAspect, CacheInTransactionAspect, TransactionalMethods],
    attributes(name, options = {}) {
      assertCacheName(`@${kind}`, name);
      assertOptions(`@${kind}`, options, optionTypes);
      return { ...options, name };
    },
    check(use, check) {
      checkOperation(kind, use, check);
      if (kind === 'Cacheable') checkDefaultKeys(Cacheable, use, check);
    },
  }) as CacheAnnotation<Options>;
}

function assertOptions(owner: string, options: CacheEvictOptions, optionTypes: OptionTypes): void {
  assertKnownOptions(owner, options, Object.keys(optionTypes));
  for (const [option, value] of Object.entries(options)) {
    if (value === undefined || optionTypes[option].includes(typeof value)) continue;
    throw badArgument(`${owner} has a ${typeof value} for ${option}.`, `pass a ${optionTypes[option].join(' or a ')}.`);
  }
  if (options.allEntries === true && options.key !== undefined) {
    throw badArgument(`${owner} has both key and allEntries.`, 'keep one of them.');
  }
}
