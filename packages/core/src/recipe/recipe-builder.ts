import { classOf, hasMethod, isObject } from '@beanery/support';
import type { FactoryBean } from '../api/extension-points';
import type { Class } from '../api/keys';
import type { Weaving } from '../api/weaver';
import { Capability } from '../classes/capabilities';
import { initCallbacksOf, mayHaveInitCallbacks, type Callback } from '../definition/callbacks';
import { exceptionFor } from '../diagnostics/exceptions';
import { capabilitiesOfInstance, NONE, type BeanNode } from '../plan/bean-node';
import type { Injection, Links, Maker, ValueSource } from '../plan/links';
import { missingCallbackProblems } from '../plan/rules/callbacks';
import { actualClassOf, destroyHooksOf, destroyHooksOfAlias, mayHaveDestroyHooks } from './destroy-hooks';
import { appendInjections, callStep } from './injection';
import { ProcessorChain } from './processor-chain';
import { assertSoundProduct, withNativePromise } from './product-checks';
import type { Branch, Recipe, SettledSteps, Step } from './recipe';
import type { RecipeHost } from './recipe-host';
import { appendValue } from './value-steps';

/**
 * The one place that knows the order of a bean's life, which is Spring's:
 *
 * 1. depends-on, arguments, construction
 * 2. `@Autowired` and `@Value` members, property values
 * 3. the Aware setters
 * 4. before-initialization processors; `@PostConstruct`, `afterPropertiesSet`, the init method
 * 5. advice, after-initialization processors
 * 6. before-destruction processors; `@PreDestroy`, `DisposableBean`, the destroy method
 *
 * Only the first part follows from the plan. The builder is therefore the last step of that part, and builds the rest
 * from the first instance of each class, because a factory's product, or a callback in a field, shows nothing before.
 */
export class RecipeBuilder implements Recipe, Branch {
  readonly op = 'branch';
  readonly steps: Step[] = [];
  readonly waitsAt: string | undefined;
  settled: SettledSteps | undefined = undefined;
  readonly #host: RecipeHost;
  readonly #node: BeanNode;
  readonly #links: Links;
  /** Absent when no post-processor applies to the bean. */
  readonly #chain: ProcessorChain | undefined;
  #weaving: Weaving | undefined = undefined;
  #woven: Class | undefined = undefined;

  /** `given` replaces the leading arguments. */
  constructor(host: RecipeHost, node: BeanNode, links: Links, given: readonly unknown[] = NONE) {
    const processors = host.extensions.processorsFor(node);
    this.#host = host;
    this.#node = node;
    this.#links = given === NONE && links.openArguments.length === 0 ? links : withArguments(node, links, given);
    this.#chain = processors.length > 0 ? new ProcessorChain(host.extensions, node, processors) : undefined;
    this.waitsAt = links.waitsAt;

    links.dependsOn.forEach((source) => appendValue(this.steps, source));
    if (this.#chain?.has('postProcessBeforeInstantiation') && node.type !== undefined && node.kind === 'defined') {
      this.#appendShortcut(this.#chain, node.type, this.#appendMaking([]));
    } else {
      this.#appendMaking(this.steps);
    }
  }

  earlyReference(instance: unknown): unknown {
    const advised = this.#weaving?.expose?.(instance as object) ?? instance;
    return this.#chain === undefined ? advised : this.#chain.earlyReference(advised);
  }

  originalOf(product: unknown, args: readonly unknown[]): BeanNode | undefined {
    if (this.#node.constructed || this.#node.kind !== 'defined' || !isObject(product)) return undefined;
    const source: ValueSource | undefined = this.#links.args[args.indexOf(product)];
    const argument = source?.kind === 'bean' && source.node.kind === 'defined' ? source.node : undefined;
    return this.#host.singletonThatIs(product) ?? argument;
  }

  stepsFor(instance: unknown, args: readonly unknown[]): readonly Step[] {
    const original = this.originalOf(instance, args);
    if (original !== undefined) return this.#stepsAfterMaking(instance, original);
    const isOfOneClass = this.#node.constructed && this.#host.extensions.instantiationStrategy === undefined;
    const prototype = isOfOneClass ? undefined : classOf(instance) && (Object.getPrototypeOf(instance) as object);
    // Object literals share a prototype and nothing else.
    const isTypical = isOfOneClass || prototype !== undefined;
    if (isTypical && this.settled !== undefined && this.settled.prototype === prototype) return this.settled.steps;
    const steps = this.#stepsAfterMaking(instance, undefined);
    const asksProcessors =
      this.#chain?.has('postProcessAfterInstantiation') || this.#chain?.has('postProcessProperties');
    if (isTypical && !asksProcessors) this.settled = { prototype, steps };
    return steps;
  }

  #appendShortcut(chain: ProcessorChain, type: Class, usual: readonly Step[]): void {
    const rest = chain.stepsFor('postProcessAfterInitialization');
    const produce = (): unknown => chain.beforeInstantiation(type);
    this.steps.push(
      { op: 'produce', arity: 0, label: 'postProcessBeforeInstantiation()', isAsync: false, produce },
      { op: 'branch', settled: undefined, stepsFor: (made) => (made === undefined || made === null ? usual : rest) },
    );
  }

  #appendMaking(steps: Step[]): Step[] {
    const { args, maker } = this.#links;
    for (let index = 0; index < args.length; index++) appendValue(steps, args[index]);
    steps.push(this.#makingStep(maker as Maker, args.length), this);
    return steps;
  }

  #makingStep(maker: Maker, arity: number): Step {
    const host = this.#host;
    const node = this.#node;
    if (maker.kind === 'function') {
      const { label, isAsync } = maker;
      const call = isAsync ? withNativePromise(maker.call) : maker.call;
      const askFactory = (args: unknown[]): unknown => {
        host.noteSharing(node, (args[0] as Partial<FactoryBean>).isSingleton?.() !== false);
        return call(args);
      };
      return { op: 'produce', arity, label, isAsync, produce: node.kind === 'product' ? askFactory : call };
    }
    const base = host.classWithOverrides(node, maker.type, this.#links.overrides);
    this.#weaving = host.weavingFor(node, undefined);
    this.#woven = this.#weaving?.extend?.(base);
    const type = this.#woven ?? base;
    const strategy = host.extensions.instantiationStrategy;
    if (strategy === undefined) return { op: 'construct', arity, type: type as new () => unknown };
    const produce = (args: unknown[]): unknown => strategy.instantiate(type, args, node.beanName, node.definition);
    return { op: 'produce', arity, label: 'its instantiation', isAsync: false, produce };
  }

  /** With an `original`, the instance is that bean under a second name, and its own callbacks have run already. */
  #stepsAfterMaking(instance: unknown, original: BeanNode | undefined): Step[] {
    const node = this.#node;
    const steps: Step[] = [];
    this.#examine(instance);
    // A null bean has no callbacks to run, whatever its definition names.
    if (instance === null) return this.#chain?.stepsFor('postProcessAfterInitialization') ?? steps;
    if (node.kind === 'defined') {
      const capabilities = capabilitiesOfInstance(node, instance);
      if (isObject(instance)) {
        this.#appendInjections(steps, instance, original);
        if (capabilities & Capability.aware && original === undefined) this.#appendAwareSetters(steps, instance);
      }
      this.#appendInitialization(steps, instance, capabilities, original);
      if (node.scope !== 'prototype') this.#appendTracking(steps, capabilities, original);
    }
    const weaving = this.#weaving;
    if (weaving?.expose !== undefined) {
      const replace = (current: unknown): unknown => weaving.expose?.(current as object);
      steps.push({ op: 'replace', label: 'its advice', isPartOfEarlyReference: true, replace });
    }
    if (this.#chain !== undefined) steps.push(...this.#chain.stepsFor('postProcessAfterInitialization'));
    return steps;
  }

  /** Checks an instance that the plan could not foresee, and finds its advice. */
  #examine(instance: unknown): void {
    const node = this.#node;
    if (!node.constructed) {
      assertSoundProduct(this.#host, node, instance, (this.#links.maker as Extract<Maker, { kind: 'function' }>).label);
      this.#weaving = isObject(instance) ? this.#host.weavingFor(node, instance) : undefined;
    } else if (this.#woven && !Object.prototype.isPrototypeOf.call(this.#woven.prototype, instance as object)) {
      // The constructor returned another object, as those of some class decorators do.
      this.#weaving = this.#host.weavingFor(node, instance as object);
    }
  }

  #appendInjections(steps: Step[], instance: object, original: BeanNode | undefined): void {
    const all = this.#injectionsFor(instance);
    const injections = original === undefined ? all : all.filter(({ kind }) => kind === 'property');
    if (injections.length === 0) return;
    appendInjections(steps, injections, { node: this.#node, sample: instance, reporter: this.#host.reporter });
  }

  #injectionsFor(instance: object): readonly Injection[] {
    const node = this.#node;
    if (this.#chain?.vetoesInjection(instance)) return NONE;
    const edited = this.#chain?.editedProperties(instance);
    const type = node.constructed ? undefined : classOf(instance);
    const isAsPlanned =
      edited === undefined && (type === undefined || type === node.type) && node.definition.autowireMode !== 'byName';
    return isAsPlanned ? this.#links.injections : this.#host.injectionsOf(node, instance, edited);
  }

  #appendAwareSetters(steps: Step[], instance: object): void {
    if (this.#node.definition.aware === false) return;
    this.#host.extensions.awareSetters.forEach((valueFor, name) => {
      if (!hasMethod(instance, name)) return;
      steps.push(
        { op: 'constant', value: valueFor(this.#node.beanName) },
        callStep(instance, { name }, 'its method', 1),
      );
    });
  }

  #appendInitialization(steps: Step[], instance: unknown, capabilities: number, original: BeanNode | undefined): void {
    const node = this.#node;
    const problems = missingCallbackProblems(node, instance);
    if (problems.length > 0) throw exceptionFor(problems);
    if (this.#chain !== undefined) steps.push(...this.#chain.stepsFor('postProcessBeforeInitialization'));
    const type = actualClassOf(node, instance);
    if (!mayHaveInitCallbacks(type, node.definition, capabilities)) return;

    const mayBeReplaced = this.#chain?.has('postProcessBeforeInitialization');
    const called = original === undefined ? NONE : initCallbacksOf(instance, type, original.definition);
    for (const callback of initCallbacksOf(instance, type, node.definition)) {
      if (called.some(({ name }) => name === callback.name)) continue;
      const step = callStep(instance, callback, 'its init method');
      steps.push(mayBeReplaced ? { ...step, method: onReplacementToo(step.method, instance, callback) } : step);
    }
  }

  #appendTracking(steps: Step[], capabilities: number, original: BeanNode | undefined): void {
    const host = this.#host;
    const node = this.#node;
    const processors = this.#chain?.processors ?? NONE;
    // Nothing destroys a prototype, so the bean that passes one on takes care of it.
    if (original !== undefined && original.scope !== 'prototype') {
      steps.push({ op: 'track', hooksFor: (instance) => destroyHooksOfAlias(host, node, original, instance) });
    } else if (mayHaveDestroyHooks(node, capabilities, processors)) {
      steps.push({ op: 'track', hooksFor: (instance) => destroyHooksOf(host, node, instance, processors) });
    }
  }
}

/** Gives `links` with `given` as the leading arguments. Throws if a parameter is then still without one. */
function withArguments(node: BeanNode, links: Links, given: readonly unknown[]): Links {
  const unfilled = links.openArguments.filter(({ position }) => position >= given.length);
  if (unfilled.length > 0) {
    throw exceptionFor(unfilled.map(({ problem }) => ({ ...problem, bean: node.beanName, location: node.location })));
  }
  // The first operand of a factory method is the object to call it on.
  const first = node.definition.factoryMethodName !== undefined && !node.definition.instanceSupplier ? 1 : 0;
  const constants = Array.from(given, (value): ValueSource => ({ kind: 'constant', value }));
  return { ...links, args: links.args.toSpliced(first, given.length, ...constants) };
}

/** As in Spring, an object that a processor has put in the bean's place is initialised in its stead. */
function onReplacementToo(
  method: (this: never) => unknown,
  sample: unknown,
  { name }: Callback,
): (this: never) => unknown {
  const prototype: unknown = Object.getPrototypeOf(sample);
  return function (this: object) {
    if (Object.getPrototypeOf(this) === prototype) return method.call(this as never);
    return hasMethod(this, name) ? this[name]() : undefined;
  };
}
