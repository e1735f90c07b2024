import type { ResourceLoader } from '@beanery/context';
import type { BeanDefinition, BeanDefinitionSettings } from '@beanery/core';
import type { ClassFinder } from '../classes/class-finder';
import type { Element, XmlAttribute } from '../document/element';
import type { Defaults } from './defaults';
import type { DefinitionTarget } from './target';

/** What is in force inside one `<beans>` element. */
export interface BeansSection {
  readonly target: DefinitionTarget;
  /** The path of the XML file. It is absent for a URL. */
  readonly file: string | undefined;
  /** Takes `./x` from the XML file. */
  readonly resources: ResourceLoader;
  readonly classes: ClassFinder;
  readonly defaults: Defaults;
  /** The defaults, as each bean starts out with them. */
  readonly settings: BeanDefinitionSettings;
  /** Gives the bean that an element stands for: `<bean>`, a `util:` element, or one that a handler reads. */
  readDefinition(element: Element): BeanDefinition | undefined;
  /** Hands a bean's attribute or child in a namespace of the user's to its handler. */
  decorate(definition: BeanDefinition, bean: Element, node: Element | XmlAttribute): void;
}
