import type { ResourceLoader } from '@beanery/context';
import type { BeanDefinition, BeanDefinitionSettings } from '@beanery/core';
import type { ClassFinder } from '../classes/class-finder';
import type { Element, XmlAttribute } from '../document/element';
import type { Defaults } from './defaults';
import type { Target } from './target';

/** What is in force inside one `<beans>` element. */
export interface Section {
  readonly target: Target;
  /** The XML file; absent for a URL. */
  readonly file: string | undefined;
  /** Takes `./x` from the XML file. */
  readonly resources: ResourceLoader;
  readonly classes: ClassFinder;
  readonly defaults: Defaults;
  /** The defaults, as each bean starts out with them. */
  readonly settings: BeanDefinitionSettings;
  /** The bean that an element stands for: `<bean>`, a `util:` element, or one that a handler reads. */
  readDefinition(element: Element): BeanDefinition | undefined;
  /** Hands a bean's attribute or child in a namespace of the user's to its handler. */
  decorate(definition: BeanDefinition, bean: Element, node: Element | XmlAttribute): void;
}
