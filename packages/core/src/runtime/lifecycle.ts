import { types } from 'node:util';
import { classOf, hasMethod, isObject } from '@beanery/support';
import type { PropertyValues } from '../api/bean-definition';
import type { BeanPostProcessor, FactoryBean } from '../api/extension-points';
import type { Class } from '../api/keys';
import type { Weaving } from '../api/weaver';
import { classInfo } from '../classes/class-info';
import { closerOf } from '../closing/closer';
import { declaredDestroyCallbacksOf, initCallbacksOf, type Callback } from '../definition/callbacks';
import { GenericBeanDefinition, MutablePropertyValues } from '../definition/generic-bean-definition';
import { exceptionFor } from '../diagnostics/exceptions';
import { NONE, type Injection, type Links, type Maker } from '../plan/bean-node';
import { missingCallbackFaults } from '../plan/rules/callbacks';
import type { Bean } from './bean';
import { callbackOf, callStep, linkInstance, lowerInjections } from './injection';
import { lowerSource } from './operands';
import { classWithOverrides } from './overrides';
import { assertSoundProduct } from './product-checks';
import type { DestroyHook, Recipe, SettledSteps, Step } from './recipe';

type Hook = keyof BeanPostProcessor;
type Having<H extends Hook> = BeanPostProcessor & Required<Pick<BeanPostProcessor, H>>;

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
 * Only the first part can be lowered from the plan. The rest is lowered from the first instance of each class,
 * because a factory's product, or a callback in a field, shows nothing before.
 */
export class Lifecycle implements Recipe {
  readonly steps: Step[] = [];
  readonly waitsAt: string | undefined;
  readonly revision: number;
  readonly #bean: Bean;
  readonly #links: Links;
  readonly #processors: readonly BeanPostProcessor[];
  #weaving: Weaving | undefined;
  #woven: Class | undefined;
  #settled: SettledSteps | undefined;

  /** `args` replace the leading arguments. */
  constructor(bean: Bean, links: Links, args: readonly unknown[] = NONE) {
    const { container } = bean;
    this.#bean = bean;
    this.#links = links;
    this.#processors = container.processorsFor(bean);
    this.waitsAt = links.waitsAt;
    this.revision = container.revision;

    for (const source of links.dependsOn) lowerSource(this.steps, source, bean);
    const shortcuts = this.#having('postProcessBeforeInstantiation');
    if (shortcuts.length > 0 && bean.type !== undefined && bean.kind === 'defined') {
      this.#lowerShortcut(shortcuts, bean.type, this.#lowerMaking([], args));
    } else {
      this.#lowerMaking(this.steps, args);
    }
  }

  earlyReference(instance: unknown): unknown {
    const advised = this.#weaving?.expose?.(instance as object) ?? instance;
    return this.#having('getEarlyBeanReference').reduce(
      (current: unknown, processor) =>
        this.#atOnce(
          processor,
          'getEarlyBeanReference',
          processor.getEarlyBeanReference(current, this.#bean.beanName),
        ) ?? current,
      advised,
    );
  }

  #having<H extends Hook>(hook: H): readonly Having<H>[] {
    return this.#processors.length === 0
      ? NONE
      : (this.#processors.filter((processor) => hook in processor) as Having<H>[]);
  }

  /** The result of a hook that nothing can wait for. */
  #atOnce<T>(processor: BeanPostProcessor, hook: Hook, result: T): T {
    if (!types.isPromise(result)) return result;
    void Promise.allSettled([result]);
    throw exceptionFor({
      code: 'creation-failed',
      message: `${this.#bean.container.nameOf(processor)}.${hook}() returned a promise, and this hook is not awaited.`,
      fix: 'do the async work in postProcessBeforeInitialization, which is.',
    });
  }

  #lowerShortcut(
    processors: readonly Having<'postProcessBeforeInstantiation'>[],
    type: Class,
    usual: readonly Step[],
  ): void {
    const { beanName } = this.#bean;
    const produce = (): unknown =>
      processors.reduce(
        (made: unknown, processor) => made ?? processor.postProcessBeforeInstantiation(type, beanName),
        undefined,
      );
    const rest = this.#lowerProcessors([], 'postProcessAfterInitialization');
    this.steps.push(
      { op: 'produce', arity: 0, label: 'postProcessBeforeInstantiation()', isAsync: false, produce },
      { op: 'branch', settled: () => undefined, next: (made) => (made === undefined || made === null ? usual : rest) },
    );
  }

  #lowerMaking(steps: Step[], given: readonly unknown[]): Step[] {
    const bean = this.#bean;
    const { args, openArguments } = this.#links;
    const unfilled = openArguments.filter(({ position }) => position >= given.length);
    if (unfilled.length > 0)
      throw exceptionFor(unfilled.map(({ fault }) => ({ ...fault, bean: bean.beanName, location: bean.location })));

    // The first operand of a factory method is the object to call it on.
    const first = bean.definition.factoryMethodName !== undefined && !bean.definition.instanceSupplier ? 1 : 0;
    const arity = Math.max(args.length, given.length > 0 ? first + given.length : 0);
    for (let index = 0; index < arity; index++) {
      if (index >= first && index - first < given.length) steps.push({ op: 'constant', value: given[index - first] });
      else lowerSource(steps, args[index], bean);
    }
    steps.push(this.#makingStep(this.#links.maker as Maker, arity));
    steps.push({ op: 'branch', next: (instance) => this.#stepsFor(instance), settled: () => this.#settled });
    return steps;
  }

  #makingStep(maker: Maker, arity: number): Step {
    const bean = this.#bean;
    if (maker.kind === 'function') {
      const produce = (args: unknown[]): unknown => {
        if (bean.kind === 'product') bean.isUnshared = (args[0] as Partial<FactoryBean>).isSingleton?.() === false;
        return maker.call(args);
      };
      return {
        op: 'produce',
        arity,
        label: maker.label,
        isAsync: maker.isAsync,
        produce: bean.kind === 'product' ? produce : maker.call,
      };
    }
    const base = classWithOverrides(bean, maker.type, this.#links.overrides);
    this.#weaving = bean.container.aspects.weavingFor(bean, undefined);
    this.#woven = this.#weaving?.extend?.(base);
    const type = this.#woven ?? base;
    const strategy = bean.container.instantiationStrategy;
    if (strategy === undefined) return { op: 'construct', arity, type: type as new () => unknown };
    const produce = (args: unknown[]): unknown => strategy.instantiate(type, args, bean.beanName, bean.definition);
    return { op: 'produce', arity, label: 'its instantiation', isAsync: false, produce };
  }

  #stepsFor(instance: unknown): readonly Step[] {
    const { constructed, container } = this.#bean;
    const isOfOneClass = constructed && container.instantiationStrategy === undefined;
    const prototype = isOfOneClass ? undefined : classOf(instance) && (Object.getPrototypeOf(instance) as object);
    // Object literals share a prototype and nothing else.
    const isTypical = isOfOneClass || prototype !== undefined;
    if (isTypical && this.#settled !== undefined && this.#settled.prototype === prototype) return this.#settled.steps;
    const steps = this.#lowerRest(instance);
    const asksProcessors =
      this.#having('postProcessAfterInstantiation').length + this.#having('postProcessProperties').length > 0;
    if (isTypical && !asksProcessors) this.#settled = { prototype, steps };
    return steps;
  }

  #lowerRest(instance: unknown): Step[] {
    const bean = this.#bean;
    const steps: Step[] = [];
    if (!bean.constructed) {
      assertSoundProduct(bean, instance, (this.#links.maker as Extract<Maker, { kind: 'function' }>).label);
      this.#weaving = isObject(instance) ? bean.container.aspects.weavingFor(bean, instance) : undefined;
    } else if (this.#woven && !Object.prototype.isPrototypeOf.call(this.#woven.prototype, instance as object)) {
      // The constructor returned another object, as those of some class decorators do.
      this.#weaving = bean.container.aspects.weavingFor(bean, instance as object);
    }
    if (bean.kind === 'defined') {
      if (isObject(instance)) {
        lowerInjections(steps, this.#injectionsFor(instance), bean, instance);
        this.#lowerAwareSetters(steps, instance);
      }
      this.#lowerInitialization(steps, instance);
      const hooks = bean.scope === 'prototype' ? NONE : destroyHooksOf(bean, instance, this.#processors);
      if (hooks.length > 0) steps.push({ op: 'track', hooks });
    }
    const weaving = this.#weaving;
    if (weaving?.expose !== undefined) {
      steps.push({
        op: 'replace',
        label: 'its advice',
        isPartOfEarlyReference: true,
        replace: (current) => weaving.expose?.(current as object),
      });
    }
    return this.#lowerProcessors(steps, 'postProcessAfterInitialization');
  }

  #injectionsFor(instance: object): readonly Injection[] {
    const bean = this.#bean;
    const { beanName, definition } = bean;
    const vetoes = this.#having('postProcessAfterInstantiation');
    if (
      vetoes.some(
        (processor) =>
          this.#atOnce(
            processor,
            'postProcessAfterInstantiation',
            processor.postProcessAfterInstantiation(instance, beanName),
          ) === false,
      )
    )
      return NONE;

    const editors = this.#having('postProcessProperties');
    if (editors.length > 0) {
      const declared = [...GenericBeanDefinition.propertiesOf(definition)];
      const edited = [
        ...editors.reduce(
          (values: PropertyValues, processor) =>
            this.#atOnce(
              processor,
              'postProcessProperties',
              processor.postProcessProperties(values, instance, beanName),
            ) ?? values,
          new MutablePropertyValues(declared),
        ),
      ];
      const isSame =
        edited.length === declared.length &&
        edited.every(({ name, value }, at) => name === declared[at].name && value === declared[at].value);
      if (!isSame) return linkInstance(bean, instance, edited);
    }
    const type = actualClassOf(bean, instance);
    const isAsPlanned =
      (bean.constructed || type === undefined || type === bean.type) && definition.autowireMode !== 'byName';
    return isAsPlanned ? this.#links.injections : linkInstance(bean, instance);
  }

  #lowerAwareSetters(steps: Step[], instance: object): void {
    this.#bean.container.awareSetters.forEach((valueFor, name) => {
      if (!hasMethod(instance, name)) return;
      steps.push(
        { op: 'constant', value: valueFor(this.#bean.beanName) },
        callStep(instance, { name }, 'its method', 1),
      );
    });
  }

  #lowerInitialization(steps: Step[], instance: unknown): void {
    const bean = this.#bean;
    const faults = missingCallbackFaults(bean, instance);
    if (faults.length > 0) throw exceptionFor(faults);
    this.#lowerProcessors(steps, 'postProcessBeforeInitialization');
    const mayBeReplaced = this.#having('postProcessBeforeInitialization').length > 0;
    for (const callback of initCallbacksOf(instance, actualClassOf(bean, instance), bean.definition)) {
      const step = callStep(instance, callback, 'its init method');
      steps.push(mayBeReplaced ? { ...step, method: onReplacementToo(step.method, instance, callback) } : step);
    }
  }

  #lowerProcessors(steps: Step[], hook: 'postProcessBeforeInitialization' | 'postProcessAfterInitialization'): Step[] {
    const { beanName } = this.#bean;
    for (const processor of this.#having(hook)) {
      const label = `${this.#bean.container.nameOf(processor)}.${hook}()`;
      steps.push({
        op: 'replace',
        label,
        isPartOfEarlyReference: false,
        replace: (current) => processor[hook](current, beanName),
      });
    }
    return steps;
  }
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

/** Nearly always the planned one, which is quicker to confirm than to find. */
function actualClassOf({ constructed, prototype, type }: Bean, instance: unknown): Class | undefined {
  return constructed && isObject(instance) && Object.getPrototypeOf(instance) === prototype ? type : classOf(instance);
}

export function destroyHooksOf(
  bean: Bean,
  sample: unknown,
  processors = bean.container.processorsFor(bean),
): DestroyHook[] {
  const { container, beanName, definition } = bean;
  const hooks: DestroyHook[] = [];
  for (const processor of processors) {
    if (processor.postProcessBeforeDestruction === undefined || processor.requiresDestruction?.(sample) === false)
      continue;
    const label = `${container.nameOf(processor)}.postProcessBeforeDestruction()`;
    hooks.push({ label, run: (instance) => processor.postProcessBeforeDestruction?.(instance, beanName) });
  }
  const type = actualClassOf(bean, sample);
  const keys = bean.constructed || type === undefined ? bean.keys : [...bean.keys, ...classInfo(type).keys];
  const declared = declaredDestroyCallbacksOf(sample, type, keys);
  for (const callback of declared) {
    const method = callbackOf(sample, callback);
    hooks.push({
      label: `its destroy method ${String(callback.name)}()`,
      run: (instance) => method.call(instance as never),
    });
  }
  const method = closerOf(sample, definition)?.method;
  if (method !== undefined && !declared.some(({ name }) => name === method))
    hooks.push({ label: `its destroy method ${String(method)}()`, run: (instance) => closeInstance(bean, instance) });
  return hooks;
}

function closeInstance({ container, beanName, definition }: Bean, instance: unknown): unknown {
  const closer = closerOf(instance, definition);
  if (closer === undefined) return undefined;
  if (closer.close === undefined) return callbackOf(instance, { name: closer.method }).call(instance as never);
  return closer.close((reason) => container.reporter.logger.warn(`[close-timeout] '${beanName}' ${reason}.`));
}
