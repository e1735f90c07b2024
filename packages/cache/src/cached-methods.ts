import {
  BeansException,
  type AnnotationSupport,
  type AnnotationType,
  type ApplicationContext,
  type JoinPoint,
  type Method,
  type ObjectProvider,
} from 'beanery';
import { Transactional } from 'beanery/tx';
import { CacheManager, durationOf } from './cache-manager';
import { CachedMethod } from './cached-method';
import { formulasOf } from './formulas';
import type { NamedCache } from './named-cache';
import { Operation } from './operation';
import type { CacheAttributes, OperationKind } from './options';

type Annotations = Readonly<Record<OperationKind, AnnotationType<CacheAttributes>>>;

/** Beans of one class may differ in their managers, so each has a binding of its own. Most lists have just one. */
interface Binding {
  readonly beanName: string;
  readonly method: CachedMethod;
  readonly next: Binding | undefined;
}

/** Binds the annotated methods of one context to their caches. */
export class CachedMethods {
  readonly #bindings = new WeakMap<Method, Binding>();
  #defaultManager: CacheManager | undefined;

  constructor(
    private readonly annotations: Annotations,
    private readonly context: ApplicationContext,
    private readonly support: AnnotationSupport,
  ) {}

  /** Gives the method of a call, unless it has yet to be bound. */
  find({ method, beanName }: JoinPoint): CachedMethod | undefined {
    let binding = this.#bindings.get(method);
    while (binding !== undefined && binding.beanName !== beanName) binding = binding.next;
    return binding?.method;
  }

  /** Gives a promise only if an async method's manager is still being made, as it may be during the start. */
  bind(call: JoinPoint): CachedMethod | Promise<CachedMethod> {
    try {
      return this.#bind(call);
    } catch (error) {
      const mustWait = error instanceof BeansException && error.problems[0].code === 'needs-waiting';
      if (!mustWait || !call.method.isAsync) throw error;
      const uses = Object.values(this.annotations).flatMap((annotation) => call.getAnnotations(annotation));
      const managers = uses.map((attributes) => this.#providerOf(call.beanName, attributes)?.getObjectAsync());
      return Promise.all(managers).then(() => this.find(call) ?? this.#bind(call));
    }
  }

  /** Finds what shows only once the managers exist. */
  assertUsable(): void {
    for (const [kind, annotation] of Object.entries(this.annotations)) {
      for (const use of this.context.getAnnotatedMethods(annotation)) {
        const { beanName, attributes } = use;
        if (use.isAsync) this.#providerOf(beanName, attributes);
        else assertInMemory(this.#cacheOf(beanName, attributes), `@${kind} on ${use.label}`, beanName, use);
      }
    }
  }

  #bind(call: JoinPoint): CachedMethod {
    const operationsOf = (kind: OperationKind, isEarly = false): Operation[] =>
      call
        .getAnnotations(this.annotations[kind])
        .filter(({ beforeInvocation = false }) => beforeInvocation === isEarly)
        .map((attributes) => this.#operationOf(kind, attributes, call));
    const operations = {
      earlyEvictions: operationsOf('CacheEvict', true),
      reads: operationsOf('Cacheable'),
      puts: operationsOf('CachePut'),
      evictions: operationsOf('CacheEvict'),
    };
    const { isAsync } = call.method;
    const method = new CachedMethod(operations, isAsync, isAsync && call.getAnnotation(Transactional) !== undefined);
    this.#bindings.set(call.method, { beanName: call.beanName, method, next: this.#bindings.get(call.method) });
    return method;
  }

  #operationOf(kind: OperationKind, attributes: CacheAttributes, { beanName, method }: JoinPoint): Operation {
    const subject = `@${kind} on ${method.label}()`;
    const cache = this.#cacheOf(beanName, attributes);
    if (!method.isAsync) assertInMemory(cache, subject, beanName, method);
    const ttl = durationOf('ttl', attributes.ttl, this.support);
    const formulas = formulasOf(kind, attributes, method, (name) =>
      this.support.getBeanProvider(beanName, name).getObject(),
    );
    return new Operation(subject, cache, ttl, formulas, attributes.allEntries === true);
  }

  #cacheOf(beanName: string, attributes: CacheAttributes): NamedCache {
    const manager =
      this.#providerOf(beanName, attributes)?.getObject() ?? (this.#defaultManager ??= new CacheManager());
    // An object that was registered as it is has had no injection.
    manager.joinContext(this.support);
    return manager.namedCache(attributes.name);
  }

  #providerOf(beanName: string, { manager: qualifier }: CacheAttributes): ObjectProvider<CacheManager> | undefined {
    const [name] = this.support.findBeanNames(beanName, CacheManager, qualifier);
    if (name === undefined) return undefined;
    if (this.context.isSingleton(name)) return this.support.getBeanProvider(beanName, CacheManager, qualifier);
    throw new BeansException({
      code: 'bad-option',
      message: `The CacheManager '${name}' is not a singleton, but a method keeps its cache for good.`,
      bean: name,
      fix: 'remove its scope, and put what tells the callers apart in the key.',
    });
  }
}

function assertInMemory(cache: NamedCache, subject: string, bean: string, place: { location?: string }): void {
  if (!cache.isAsync) return;
  throw new BeansException({
    code: 'needs-async',
    message: `${subject} cannot wait for the store of the cache '${cache.name}', because the method is not async.`,
    bean,
    location: place.location,
    fix: `mark the method async, or keep this cache in memory with caches: { '${cache.name}': { store: null } }.`,
  });
}
