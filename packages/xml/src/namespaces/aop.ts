import { DefaultPointcutAdvisor } from '@beanery/aop';
import {
  aopConfigClass,
  type AdviceKind,
  type AopConfig,
  type ConfiguredAdvice,
  type ConfiguredAdvisor,
  type ConfiguredAspect,
  type ConfiguredPointcut,
  type ParameterType,
} from '@beanery/aop/spi';
import { GenericBeanDefinition, RuntimeBeanReference, type Class } from '@beanery/core';
import { parametersOf } from '@beanery/support';
import type { Element } from '../document/element';
import { locatingErrors } from '../document/places';
import type { BeansSection } from '../read/section';
import type { DefinitionTarget } from '../read/target';

type Resolve = (text: string) => string;

const ADVICE_KINDS = new Map<string, AdviceKind>([
  ['before', 'before'],
  ['after', 'after'],
  ['after-returning', 'afterReturning'],
  ['after-throwing', 'afterThrowing'],
  ['around', 'around'],
]);

const PARAMETER = /([^\s,;:]+)(?:\s*:\s*([^\s,;:]+))?/g;

export function readAutoProxy(element: Element, { target }: BeansSection): void {
  addConfig(element, target, {});
}

/** The element is read last, when it is known which of the names that `pointcut-ref` gives are beans. */
export function readAopConfig(element: Element, section: BeansSection): void {
  const { target } = section;
  const read = (resolve: Resolve): void => addConfig(element, target, new ConfigReader(section, resolve).read(element));
  if (hasPlaceholders(element)) target.whenResolved(element.place(), read);
  else target.lastSteps.push(() => locatingErrors(element, () => read((text) => text)));
}

function addConfig(element: Element, target: DefinitionTarget, config: AopConfig): void {
  const source = element.place();
  const Config = aopConfigClass({ ...config, source }) as new () => object;
  target.addMachinery(element.kind as string, new Config(), source);
}

function hasPlaceholders({ attributes, children }: Element): boolean {
  return attributes.some((text) => text.includes('${')) || children.some(hasPlaceholders);
}

function parameterNamesOf(method: object): readonly (string | undefined)[] | undefined {
  return parametersOf(method)?.names;
}

class ConfigReader {
  constructor(
    private readonly section: BeansSection,
    private readonly resolve: Resolve,
  ) {}

  read(config: Element): AopConfig {
    const aspects = config.childrenOfKind('aop:aspect');
    const pointcuts = [config, ...aspects].flatMap((holder) => holder.childrenOfKind('aop:pointcut'));
    return {
      pointcuts: pointcuts.map((pointcut) => ({
        name: pointcut.required('id'),
        expression: this.#text(pointcut, 'expression'),
        source: pointcut.place('expression'),
      })),
      advisors: config.childrenOfKind('aop:advisor').flatMap((advisor) => this.#advisor(advisor) ?? []),
      aspects: aspects.flatMap((aspect) => this.#aspect(aspect) ?? []),
    };
  }

  /** An advisor whose pointcut is a bean becomes an advisor bean instead. */
  #advisor(element: Element): ConfiguredAdvisor | undefined {
    const { target } = this.section;
    const [adviceBean, pointcut] = [this.#text(element, 'advice-ref'), this.#pointcut(element)];
    const [order, source] = [this.#order(element), element.place()];
    if (typeof pointcut === 'string' || !target.registry.isNameInUse(pointcut.ref)) {
      return { adviceBean, pointcut, order, source };
    }
    const definition = new GenericBeanDefinition({ beanClass: DefaultPointcutAdvisor, order, source });
    definition
      .getPropertyValues()
      .add('pointcut', new RuntimeBeanReference(pointcut.ref), source)
      .add('advice', new RuntimeBeanReference(adviceBean), source);
    target.register(element.word('id') ?? target.numberedName('aop:advisor'), definition);
    return undefined;
  }

  /** An aspect that only declares pointcuts needs no bean. */
  #aspect(element: Element): ConfiguredAspect | undefined {
    const advice = element.children.flatMap((child) => this.#advice(child) ?? []);
    if (advice.length === 0) return undefined;
    return { bean: this.#text(element, 'ref'), order: this.#order(element), advice, source: element.place() };
  }

  #advice(element: Element): ConfiguredAdvice | undefined {
    const kind = ADVICE_KINDS.get(element.localName);
    if (kind === undefined) return undefined;
    const [outcome] = this.#parameters(element, kind === 'afterReturning' ? 'returning' : 'throwing');
    return {
      kind,
      method: this.#text(element, 'method'),
      pointcut: this.#pointcut(element),
      parameters: this.#parameters(element, 'arg-names'),
      outcome: outcome && { name: outcome[0], type: outcome[1] },
      parameterNamesOf,
      source: element.place(),
    };
  }

  /** Reads a list such as `id, audit:Audited`. */
  #parameters(element: Element, attribute: string): Map<string, ParameterType | undefined> {
    const text = element.word(attribute) === undefined ? '' : this.#text(element, attribute);
    const entries = [...text.matchAll(PARAMETER)].map(([, name, type]) => [name, type && this.#type(type)] as const);
    if (text.replace(PARAMETER, '').includes(':')) {
      throw element.error(
        `${attribute} has a colon without a name or a type.`,
        'write each as name or name:Type.',
        attribute,
      );
    }
    return new Map(entries);
  }

  /** A name that `class="..."` would not find is matched as a pointcut matches it, so a simple name is enough. */
  #type(name: string): ParameterType {
    const { classes } = this.section;
    const found = name.includes('#') ? classes.find(name) : classes.peek(name);
    return typeof found === 'function' ? (found as Class) : name;
  }

  #pointcut(element: Element): ConfiguredPointcut {
    const hasExpression = element.word('pointcut') !== undefined;
    if (hasExpression === (element.word('pointcut-ref') !== undefined)) {
      const message = `<${element.name}> has ${hasExpression ? 'two pointcuts' : 'no pointcut'}.`;
      throw element.error(message, 'give it either pointcut="..." or pointcut-ref="...".');
    }
    return hasExpression ? this.#text(element, 'pointcut') : { ref: this.#text(element, 'pointcut-ref') };
  }

  #order(element: Element): number | undefined {
    return element.word('order') === undefined ? undefined : element.integer('order', this.#text(element, 'order'));
  }

  #text(element: Element, attribute: string): string {
    return locatingErrors(element.place(attribute), () => this.resolve(element.required(attribute)));
  }
}
