import { types } from 'node:util';
import type { PropertyValue, PropertyValues } from '../api/bean-definition';
import type { BeanPostProcessor } from '../api/bean-post-processor';
import type { Class } from '../api/keys';
import { GenericBeanDefinition, MutablePropertyValues } from '../definition/generic-bean-definition';
import { exceptionFor } from '../diagnostics/exceptions';
import type { BeanNode } from '../plan/bean-node';
import type { Extensions } from './extensions';
import type { Step } from './recipe';

type Hook = keyof BeanPostProcessor;
type Having<H extends Hook> = BeanPostProcessor & Required<Pick<BeanPostProcessor, H>>;

/** Calls the post-processors that apply to one bean, hook by hook. */
export class ProcessorChain {
  constructor(
    private readonly extensions: Extensions,
    private readonly node: BeanNode,
    readonly processors: readonly BeanPostProcessor[],
  ) {}

  has(hook: Hook): boolean {
    return this.#having(hook).length > 0;
  }

  /** Gives the first bean that a processor offers in place of the one that would be made. */
  beforeInstantiation(type: Class): unknown {
    return this.#having('postProcessBeforeInstantiation').reduce(
      (made: unknown, processor) => made ?? processor.postProcessBeforeInstantiation(type, this.node.beanName),
      undefined,
    );
  }

  vetoesInjection(instance: object): boolean {
    const hook = 'postProcessAfterInstantiation';
    return this.#having(hook).some(
      (processor) => this.#atOnce(processor, hook, processor[hook](instance, this.node.beanName)) === false,
    );
  }

  /** Gives the property values as the processors have edited them, or `undefined` if they have changed nothing. */
  editedProperties(instance: object): PropertyValue[] | undefined {
    const hook = 'postProcessProperties';
    if (!this.has(hook)) return undefined;
    const declared = [...GenericBeanDefinition.propertiesOf(this.node.definition)];
    let values: PropertyValues = new MutablePropertyValues(declared);
    for (const processor of this.#having(hook)) {
      values = this.#atOnce(processor, hook, processor[hook](values, instance, this.node.beanName)) ?? values;
    }
    const edited = [...values];
    const isSame =
      edited.length === declared.length &&
      edited.every(({ name, value }, at) => name === declared[at].name && value === declared[at].value);
    return isSame ? undefined : edited;
  }

  earlyReference(bean: unknown): unknown {
    const hook = 'getEarlyBeanReference';
    return this.#having(hook).reduce(
      (current: unknown, processor) =>
        this.#atOnce(processor, hook, processor[hook](current, this.node.beanName)) ?? current,
      bean,
    );
  }

  /** Makes one step for each processor, since any of them may return a promise. */
  stepsFor(hook: 'postProcessBeforeInitialization' | 'postProcessAfterInitialization'): Step[] {
    const { beanName } = this.node;
    return this.#having(hook).map((processor) => ({
      op: 'replace',
      label: `${this.extensions.nameOf(processor)}.${hook}()`,
      isPartOfEarlyReference: false,
      replace: (current) => processor[hook](current, beanName),
    }));
  }

  #having<H extends Hook>(hook: H): readonly Having<H>[] {
    return this.processors.filter((processor): processor is Having<H> => hook in processor);
  }

  /** Passes on the result of a hook that nothing can wait for. */
  #atOnce<T>(processor: BeanPostProcessor, hook: Hook, result: T): T {
    if (!types.isPromise(result)) return result;
    void Promise.allSettled([result]);
    throw exceptionFor({
      code: 'creation-failed',
      message: `${this.extensions.nameOf(processor)}.${hook}() returned a promise, and this hook is not awaited.`,
      fix: 'do the async work in postProcessBeforeInitialization, which is.',
    });
  }
}
