import { types } from 'node:util';
import {
  AdviceOrder,
  AnnotationSupport,
  ApplicationContext,
  Around,
  Aspect,
  ContextClosedEvent,
  createAnnotation,
  EventListener,
  Order,
  PreDestroy,
  shareAcrossCopies,
  type AnnotationType,
  type ClassOrMethodAnnotator,
  type Method,
  type ProceedingJoinPoint,
} from 'beanery';
import { CacheException } from 'beanery/cache';
import { mayHaveCommitted, TransactionalMethods, type Transaction } from 'beanery/tx';
import { delayBefore } from './back-off';
import { checkIsAsync, methodsCoveredBy } from './coverage';
import { assertRetryOptions, causesOf, retryPolicyOf, type RetryOptions, type RetryPolicy } from './retry-policy';
import { Waits } from './waits';

/**
 * Calls a method again when it fails: by default three more times, a second apart. The caller gets the last error.
 * On a class it covers the async methods.
 */
export const Retryable = createAnnotation<RetryOptions, [RetryOptions?]>('Retryable', {
  targets: ['class', 'method'],
  inherited: true,
  imports: () => [RetryAspect, TransactionalMethods],
  attributes(options = {}) {
    assertRetryOptions(options);
    return options;
  },
  check(use, check) {
    const { delay, jitter } = retryPolicyOf(use.attributes, check);
    if (use.member !== undefined && delay + jitter === 0) return;
    checkIsAsync('@Retryable', use, check, 'mark it async, or retry at once with { delay: 0 }.');
  },
}) as ClassOrMethodAnnotator & ((options?: RetryOptions) => ClassOrMethodAnnotator) & AnnotationType<RetryOptions>;

/** Says whether to try again after the attempt of that number has failed. */
type Verdict = (error: unknown, attempt: number) => boolean;

@Aspect({ name: 'beanery.retryAspect', inject: [ApplicationContext, AnnotationSupport, TransactionalMethods] })
@Order(AdviceOrder.retry)
class RetryAspect {
  private readonly policies = new WeakMap<Method, RetryPolicy>();
  private readonly waits = new Waits();

  constructor(
    private readonly context: ApplicationContext,
    private readonly support: AnnotationSupport,
    private readonly transactionalMethods: TransactionalMethods,
  ) {}

  @Around(methodsCoveredBy(Retryable))
  retry(call: ProceedingJoinPoint): unknown {
    // A failure takes the caller's transaction with it, so only the caller can start over.
    if (this.transactionalMethods.joins(call)) return call.proceed();
    const policy = this.policyOf(call);
    const transactions = this.transactionalMethods.transactionsOf(call);
    const isWorthRetrying: Verdict = (error, attempt) =>
      attempt <= policy.maxRetries && !transactions.some(isLost) && !mayFollowSuccess(error) && policy.accepts(error);

    // Each failure of a synchronous method is thrown. From the first promise on, the attempts are awaited.
    for (let attempt = 1; !call.method.isAsync; attempt++) {
      try {
        const result = call.proceed();
        return types.isPromise(result) ? this.retryAsync(call, policy, isWorthRetrying, attempt, result) : result;
      } catch (error) {
        if (!isWorthRetrying(error, attempt)) throw error;
      }
    }
    return this.retryAsync(call, policy, isWorthRetrying, 1);
  }

  /** The waits end before anything stops, since a server or a scheduler may be awaiting the calls. */
  @EventListener(ContextClosedEvent)
  onClosing(event: ContextClosedEvent): void {
    if (event.source === this.context) this.endWaits();
  }

  /** A start that fails publishes no event. */
  @PreDestroy()
  endWaits(): void {
    this.waits.close();
  }

  private async retryAsync(
    call: ProceedingJoinPoint,
    policy: RetryPolicy,
    isWorthRetrying: Verdict,
    firstAttempt: number,
    started?: Promise<unknown>,
  ): Promise<unknown> {
    for (let attempt = firstAttempt; ; attempt++) {
      try {
        return await ((attempt === firstAttempt && started) || call.proceed());
      } catch (error) {
        if (!isWorthRetrying(error, attempt) || !(await this.waits.wait(delayBefore(attempt, policy)))) throw error;
      }
    }
  }

  private policyOf(call: ProceedingJoinPoint): RetryPolicy {
    let policy = this.policies.get(call.method);
    if (policy === undefined) {
      policy = retryPolicyOf(call.getAnnotation(Retryable)!, this.support);
      this.policies.set(call.method, policy);
    }
    return policy;
  }
}

shareAcrossCopies('beanery/resilience', { Retryable, RetryAspect });

function isLost({ isRollbackOnly, isRolledBack }: Transaction): boolean {
  return isRollbackOnly || isRolledBack;
}

/** A cache can fail after the method's commit, and a connection during it. A retry would then do the work twice. */
function mayFollowSuccess(error: unknown): boolean {
  return causesOf(error).some((cause) => cause instanceof CacheException || mayHaveCommitted(cause));
}
