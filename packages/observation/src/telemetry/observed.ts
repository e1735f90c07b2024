import {
  AdviceOrder,
  ApplicationContext,
  Around,
  Aspect,
  assertKnownOptions,
  badArgument,
  Component,
  ContextRefreshedEvent,
  createAnnotation,
  EventListener,
  Order,
  pointcut,
  shareAcrossCopies,
  type AnnotationWith,
  type JoinPoint,
  type PointcutSource,
  type ProceedingJoinPoint,
  type Source,
} from 'beanery';
import { runInSpan, type Labels } from './call-span';
import { openTelemetry } from './opentelemetry';
import { recordStart } from './start-spans';

/** The options of {@link Observed}. */
export interface ObservedOptions {
  /** The span's name, which is `Class.method` by default. On a class, it takes the place of the class's name. */
  readonly name?: string;
}

/** Gives each call of a method, or of every method of a class, an OpenTelemetry span and a measured duration. */
export const Observed: AnnotationWith<[options?: ObservedOptions], ObservedOptions> = createAnnotation('Observed', {
  inherited: true,
  targets: ['class', 'method'],
  attributes: checkedOptions,
  imports: () => [ObservationAspect, StartObserver],
});

function checkedOptions(options: ObservedOptions = {}): ObservedOptions {
  if (typeof options !== 'object' || options === null) {
    throw badArgument('@Observed is not given options.', "write @Observed({ name: '...' }).");
  }
  assertKnownOptions('@Observed', options, ['name']);
  if (options.name === undefined || (typeof options.name === 'string' && options.name !== '')) return options;
  throw badArgument('The name of @Observed is empty, or is not text.', 'give a name, or leave it out.');
}

/** Several pointcuts may match one method. The first aspect that sees a call of it observes all of its calls. */
interface ObservedMethod extends Labels {
  readonly aspect: object;
}

@Aspect('beanery.observationAspect')
@Order(AdviceOrder.observation)
class ObservationAspect {
  /** The inner keys are bean names. */
  readonly #methods = new WeakMap<JoinPoint['method'], Map<string, ObservedMethod>>();

  @Around(pointcut.annotatedWith(Observed).or(pointcut.targetAnnotatedWith(Observed)))
  observeAnnotated(call: ProceedingJoinPoint): unknown {
    return this.observe(call, this);
  }

  observe(call: ProceedingJoinPoint, aspect: object): unknown {
    let byBean = this.#methods.get(call.method);
    if (byBean === undefined) this.#methods.set(call.method, (byBean = new Map()));
    let method = byBean.get(call.beanName);
    if (method === undefined) byBean.set(call.beanName, (method = { ...labelsOf(call), aspect }));
    return method.aspect === aspect ? runInSpan(call, method) : call.proceed();
  }
}

function labelsOf(call: JoinPoint): Labels {
  const { method, beanName } = call;
  const [options] = call.getAnnotations(Observed);
  const isOnMethod = method.getAnnotation(Observed) !== undefined;
  const given = options?.name === undefined || isOnMethod ? options?.name : `${options.name}.${method.name}`;
  const name = given ?? method.label;
  return {
    name,
    attributes: { 'beanery.observation.name': name, 'beanery.bean.name': beanName, 'code.function.name': method.label },
  };
}

/** Every way to use observation registers {@link StartObserver}, so this one annotation checks the peer for all of them. */
const UsesOpenTelemetry = createAnnotation('Observed', {
  imports: () => [ObservationAspect],
  check: () => void openTelemetry(),
});

@Component({ name: 'beanery.startObserver', inject: [ApplicationContext] })
@UsesOpenTelemetry
class StartObserver {
  constructor(private readonly context: ApplicationContext) {}

  /** A context also receives the events of its children. */
  @EventListener(ContextRefreshedEvent)
  onRefreshed({ source }: ContextRefreshedEvent): void {
    if (source === this.context) recordStart(source.describe());
  }
}

shareAcrossCopies('beanery/observation', { Observed, ObservationAspect, StartObserver });

/** A source that observes the methods which a pointcut matches, as if each had {@link Observed}. */
export function observe(methods: PointcutSource): Source {
  @Aspect({ inject: [ObservationAspect] })
  @Order(AdviceOrder.observation)
  class PointcutObserver {
    constructor(private readonly observation: ObservationAspect) {}

    @Around(methods)
    observe(call: ProceedingJoinPoint): unknown {
      // A broad pointcut also matches the bean that this source adds.
      return call.target instanceof StartObserver ? call.proceed() : this.observation.observe(call, this);
    }
  }
  return [PointcutObserver, StartObserver];
}

/** A source that records the spans of the start, for an application that observes no method. */
export function observeStart(): Source {
  return StartObserver;
}
