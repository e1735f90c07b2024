import { types } from 'node:util';
import {
  AdviceOrder,
  AnnotationSupport,
  ApplicationContext,
  Around,
  Aspect,
  badArgument,
  Component,
  createAnnotation,
  Order,
  pointcut,
  shareAcrossCopies,
  type AnnotationType,
  type MethodAnnotator,
  type ProceedingJoinPoint,
  type SmartLifecycle,
} from 'beanery';
import { BackgroundWork } from './background-work';
import { Phase } from './phases';

/**
 * Runs a method in the background: a call returns at once, without the result. The method has a request scope of its
 * own and none of its caller's transactions. Its failure is logged, and closing the context waits for it.
 */
export const Async = createAnnotation('Async', {
  targets: ['method'],
  inherited: true,
  imports: () => [AsyncAspect, AsyncCallsLifecycle],
  attributes(...args: unknown[]) {
    if (args.length === 0) return {};
    throw badArgument('@Async takes no arguments.', 'remove them. To bound its calls, add @ConcurrencyLimit.');
  },
  check({ beanClass, member }) {
    if (!types.isGeneratorFunction(Reflect.get(beanClass.prototype, member!))) return;
    throw badArgument('The method is a generator, so nobody would run its body.', 'make it an async method.');
  },
}) as MethodAnnotator & (() => MethodAnnotator) & AnnotationType;

/** Stopping it waits for the calls that are under way. */
abstract class DrainingLifecycle implements SmartLifecycle {
  abstract readonly calls: BackgroundWork;

  abstract getPhase(): number;

  start(): void {}

  stop(): Promise<void> {
    return this.calls.drain();
  }

  isRunning(): boolean {
    return this.calls.isBusy;
  }
}

@Aspect({ name: 'beanery.asyncAspect', inject: [ApplicationContext, AnnotationSupport] })
@Order(AdviceOrder.async)
class AsyncAspect extends DrainingLifecycle {
  readonly calls = new BackgroundWork();

  constructor(
    private readonly context: ApplicationContext,
    private readonly support: AnnotationSupport,
  ) {
    super();
  }

  getPhase(): number {
    return Phase.lateAsyncCalls;
  }

  @Around(pointcut.annotatedWith(Async))
  runInBackground(call: ProceedingJoinPoint): Promise<void> | undefined {
    void this.calls.run(async () => {
      // Otherwise the caller would wait for everything before the method's first `await`.
      await new Promise((resolve) => setImmediate(resolve));
      try {
        await this.context.runInScope(() => call.proceed());
      } catch (error) {
        this.support.logger.error(`The @Async method ${call.method.label}() failed.`, error);
      }
    });
    return call.method.isAsync ? Promise.resolve() : undefined;
  }
}

@Component({ name: 'beanery.asyncCallsLifecycle', inject: [AsyncAspect] })
class AsyncCallsLifecycle extends DrainingLifecycle {
  readonly calls: BackgroundWork;

  constructor(aspect: AsyncAspect) {
    super();
    this.calls = aspect.calls;
  }

  getPhase(): number {
    return Phase.asyncCalls;
  }
}

shareAcrossCopies('beanery/scheduling', { Async, AsyncAspect, AsyncCallsLifecycle });
