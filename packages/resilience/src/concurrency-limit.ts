import {
  AdviceOrder,
  AnnotationSupport,
  Around,
  Aspect,
  assertKnownOptions,
  badArgument,
  BeansException,
  createAnnotation,
  Order,
  PreDestroy,
  ApplicationContext,
  ContextClosedEvent,
  EventListener,
  shareAcrossCopies,
  type AnnotationType,
  type ClassOrMethodAnnotator,
  type JoinPoint,
  type ProceedingJoinPoint,
  type SmartLifecycle,
} from 'beanery';
import { checkIsAsync, countOf, methodsCoveredBy, type Resolver } from './coverage';
import { Limiter, type Refusal } from './limiter';

/** The options of `@ConcurrencyLimit`. */
export interface ConcurrencyLimitOptions {
  /** How many callers may wait. One more gets an {@link InvocationRejectedException}. Default: any number. */
  readonly maxWaiting?: number | string;
}

/** One use of `@ConcurrencyLimit`. */
export interface ConcurrencyLimitAttributes extends ConcurrencyLimitOptions {
  readonly limit: number | string;
}

/** A limited method was not called, because too many callers wait already or the context is closing. */
export class InvocationRejectedException extends BeansException {
  static {
    // Spelled out, so that the name survives a minifier.
    this.prototype.name = 'InvocationRejectedException';
  }
}

/**
 * Lets `limit` calls of an async method run at once, and has the others wait in order. On a class, its async methods
 * share one limit. Both numbers may be placeholders.
 */
export const ConcurrencyLimit = createAnnotation<
  ConcurrencyLimitAttributes,
  [number | string, ConcurrencyLimitOptions?]
>('ConcurrencyLimit', {
  targets: ['class', 'method'],
  inherited: true,
  imports: () => [ConcurrencyLimitAspect],
  attributes(limit, options = {}) {
    if (typeof limit !== 'number' && typeof limit !== 'string') {
      throw badArgument('@ConcurrencyLimit needs a limit.', 'pass it first, as in @ConcurrencyLimit(10).');
    }
    assertKnownOptions('@ConcurrencyLimit', options, ['maxWaiting']);
    return { ...options, limit };
  },
  check(use, check) {
    countsOf(use.attributes, check);
    checkIsAsync('@ConcurrencyLimit', use, check, 'mark it async. Synchronous calls never overlap.');
  },
}) as ((limit: number | string, options?: ConcurrencyLimitOptions) => ClassOrMethodAnnotator) &
  AnnotationType<ConcurrencyLimitAttributes>;

function countsOf(
  { limit, maxWaiting = Infinity }: ConcurrencyLimitAttributes,
  resolver: Resolver,
): [limit: number, maxWaiting: number] {
  return [countOf('The limit', limit, 1, resolver), countOf('maxWaiting', maxWaiting, 0, resolver)];
}

@Aspect({ name: 'beanery.concurrencyLimitAspect', inject: [ApplicationContext, AnnotationSupport] })
@Order(AdviceOrder.limit)
class ConcurrencyLimitAspect implements SmartLifecycle {
  /** By the bean's name, so that all instances of a prototype or a scoped bean count together, and then by method. */
  private readonly limiters = new Map<string, Map<string | undefined, Limiter>>();
  private isClosing = false;

  constructor(
    private readonly context: ApplicationContext,
    private readonly support: AnnotationSupport,
  ) {}

  @Around(methodsCoveredBy(ConcurrencyLimit))
  limit(call: ProceedingJoinPoint): unknown {
    return this.limiterOf(call).run(() => call.proceed());
  }

  @EventListener(ContextClosedEvent)
  onClosing(event: ContextClosedEvent): void {
    this.isClosing ||= event.source === this.context;
  }

  /** It stops last, so waiting calls still get their turn while servers and schedulers drain. */
  getPhase(): number {
    return Number.MIN_SAFE_INTEGER;
  }

  /** It has nothing to start, and needs to be stopped only when the context closes. */
  isRunning(): boolean {
    return this.isClosing;
  }

  start(): void {}

  /** It is a destroy method too, because a start that fails stops nothing. */
  @PreDestroy()
  stop(): void {
    for (const limiters of this.limiters.values()) for (const limiter of limiters.values()) limiter.close();
  }

  private limiterOf(call: JoinPoint): Limiter {
    const { beanName, method } = call;
    // The methods that the class's annotation covers share one limiter, which has no method's name.
    const name = method.getAnnotation(ConcurrencyLimit) && method.name;
    const known = this.limiters.get(beanName)?.get(name);
    if (known !== undefined) return known;

    const subject = name === undefined ? `'${beanName}'` : `${method.label}()`;
    const [limit, maxWaiting] = countsOf(call.getAnnotation(ConcurrencyLimit)!, this.support);
    const limiter = new Limiter(limit, maxWaiting, (refusal) => rejection(refusal, subject, limit, maxWaiting));
    this.limiters.set(beanName, (this.limiters.get(beanName) ?? new Map()).set(name, limiter));
    return limiter;
  }
}

shareAcrossCopies('beanery/resilience', { ConcurrencyLimit, ConcurrencyLimitAspect, InvocationRejectedException });

function rejection(refusal: Refusal, subject: string, limit: number, maxWaiting: number): Error {
  const [reason, fix] =
    refusal === 'full'
      ? [`${maxWaiting} more wait already`, 'try again later, or raise the limit or maxWaiting.']
      : ['the context is closing', 'await the call before closing the context.'];
  const message = `A call of ${subject} is refused: it is at its limit of ${limit}, and ${reason}.`;
  return new InvocationRejectedException({ code: 'invocation-rejected', message, fix });
}
