// The annotation imports its aspect, and the aspect reads the annotation. They share a file to form no circle of imports.
import {
  AdviceOrder,
  AnnotationSupport,
  Around,
  Aspect,
  assertKnownOptions,
  badArgument,
  BeanFactory,
  Component,
  createAnnotation,
  Order,
  pointcut,
  shareAcrossCopies,
  type AnnotationType,
  type ClassOrMethodAnnotator,
  type JoinPoint,
  type Method,
  type ObjectProvider,
  type ProceedingJoinPoint,
} from 'beanery';
import { OPTIONS, type TransactionDefinition } from './definition';
import { activeTransactions } from './frame';
import type { Transaction } from './transaction';
import { TransactionManager } from './transaction-manager';
import { definitionOf, type TransactionalOptions } from './transactional-attributes';
import { checkTransactional } from './transactional-check';

/** The ways to write {@link Transactional}. */
export type TransactionalDecorator = ClassOrMethodAnnotator &
  ((options?: TransactionalOptions) => ClassOrMethodAnnotator) &
  AnnotationType<TransactionalOptions>;

/**
 * Runs an async method in a transaction, which commits if the method resolves and rolls back if it rejects.
 * On a class it covers every async method, and a method's own annotation replaces the class's.
 */
export const Transactional: TransactionalDecorator = createAnnotation('Transactional', {
  inherited: true,
  targets: ['class', 'method'],
  attributes(options: TransactionalOptions = {}): TransactionalOptions {
    assertKnownOptions('@Transactional', options, [...OPTIONS, 'manager']);
    if (options.manager === undefined || typeof options.manager === 'string') return options;
    throw badArgument('The option manager of @Transactional is not text.', "give the name of the manager's bean.");
  },
  imports: () => [TransactionAspect, TransactionalMethods],
  check: checkTransactional,
});

/** A `@Transactional` method of one bean. */
interface Site {
  readonly definition: TransactionDefinition;
  readonly managers: ObjectProvider<TransactionManager>;
  readonly isManagerShared: boolean;
  /** Kept after the first call if it is a singleton. */
  manager?: TransactionManager;
}

/** Tells advice that surrounds `@Transactional`, such as a cache or a retry, what the call will do about transactions. */
@Component({ name: 'beanery.transactionalMethods', inject: [AnnotationSupport, BeanFactory] })
export class TransactionalMethods {
  /** For each method and bean name. `null` stands for a method that is not transactional. */
  private readonly sites = new WeakMap<Method, Map<string, Site | null>>();

  constructor(
    private readonly support: AnnotationSupport,
    private readonly beans: BeanFactory,
  ) {}

  /** Whether the method is `@Transactional` and will join its caller's transaction, which its failure then dooms. */
  joins(call: JoinPoint): boolean {
    return this.callersTransaction(call, ['REQUIRED', 'SUPPORTS', 'MANDATORY']) !== undefined;
  }

  /** The caller's transactions that the method's work will be part of: all but one that the method suspends. */
  transactionsOf(call: JoinPoint): readonly Transaction[] {
    const suspended = this.callersTransaction(call, ['REQUIRES_NEW', 'NOT_SUPPORTED']);
    const all = activeTransactions();
    return suspended === undefined ? all : all.filter((transaction) => transaction !== suspended);
  }

  /** @internal */
  siteOf(call: JoinPoint): Site | null {
    let byBean = this.sites.get(call.method);
    if (byBean === undefined) this.sites.set(call.method, (byBean = new Map()));
    let site = byBean.get(call.beanName);
    if (site === undefined) byBean.set(call.beanName, (site = this.read(call)));
    return site;
  }

  private read(call: JoinPoint): Site | null {
    const options = call.getAnnotation(Transactional);
    if (options === undefined || !call.method.isAsync) return null;
    const names = this.support.findBeanNames(call.beanName, TransactionManager, options.manager);
    return {
      isManagerShared: names.every((name) => this.beans.isSingleton(name)),
      definition: definitionOf(`${call.method.label}()`, options, this.support),
      managers: this.support.getBeanProvider(call.beanName, TransactionManager, options.manager),
    };
  }

  private callersTransaction(call: JoinPoint, propagations: readonly string[]): Transaction | undefined {
    if (activeTransactions().length === 0) return undefined;
    const site = this.siteOf(call);
    if (site === null || !propagations.includes(site.definition.propagation)) return undefined;
    return (site.manager ?? site.managers.getObject()).getTransaction();
  }
}

const transactionalMethods = pointcut
  .annotatedWith(Transactional)
  .or(pointcut.targetAnnotatedWith(Transactional))
  .and('execution(async * *(..))');

@Aspect({ name: 'beanery.transactionAspect', inject: [TransactionalMethods] })
@Order(AdviceOrder.transaction)
class TransactionAspect {
  constructor(private readonly methods: TransactionalMethods) {}

  @Around(transactionalMethods)
  inTransaction(call: ProceedingJoinPoint): Promise<unknown> {
    const site = this.methods.siteOf(call)!;
    const proceed = (): unknown => call.proceed();
    if (site.manager !== undefined) return site.manager.run(proceed, site.definition);
    const run = (manager: TransactionManager): Promise<unknown> => {
      if (site.isManagerShared) site.manager = manager;
      return manager.run(proceed, site.definition);
    };
    // In a transaction the call must join at once, or one that nobody awaits would miss its caller's commit.
    if (activeTransactions().length > 0) return run(site.managers.getObject());
    // During the start, the manager may still be waiting for its database.
    return site.managers.getObjectAsync().then(run);
  }
}

shareAcrossCopies('beanery/tx', { Transactional, TransactionalMethods, TransactionAspect });
