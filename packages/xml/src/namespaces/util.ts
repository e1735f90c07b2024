import { GenericBeanDefinition, type BeanDefinition, type Class } from '@beanery/core';
import type { Element } from '../document/element';
import { locatingErrors } from '../document/places';
import { splitPath } from '../read/property-path';
import type { BeansSection } from '../read/section';
import { readList, readMap, readProps } from '../read/values';
import {
  ConstantFactoryBean,
  ListFactoryBean,
  MapFactoryBean,
  PropertiesFactoryBean,
  PropertyPathFactoryBean,
  SetFactoryBean,
} from '../spring/factory-beans';

/** Gives the bean that a `util:` element stands for. */
export function readUtilElement(element: Element, section: BeansSection): BeanDefinition {
  const define = (beanClass: Class, properties: Record<string, unknown>): BeanDefinition => {
    const definition = new GenericBeanDefinition({ beanClass, scope: element.word('scope') });
    for (const [name, value] of Object.entries(properties)) {
      if (value !== undefined) definition.getPropertyValues().add(name, value, element.place());
    }
    return definition;
  };

  switch (element.localName) {
    case 'list':
      return define(ListFactoryBean, { sourceList: readList(element, section, 'list') });
    case 'set':
      return define(SetFactoryBean, {
        sourceSet: readList(element, section, 'set'),
        targetSetClass: element.word('set-class'),
      });
    case 'map':
      return define(MapFactoryBean, {
        sourceMap: readMap(element, section),
        targetMapClass: element.word('map-class'),
      });
    case 'properties':
      return define(PropertiesFactoryBean, {
        location: element.word('location'),
        properties: readProps(element, section),
        localOverride: element.flag('local-override'),
        ignoreResourceNotFound: element.flag('ignore-resource-not-found'),
        environment: section.target.environment,
        resourceLoader: section.resources,
      });
    case 'constant': {
      const path = element.required('static-field');
      const value = locatingErrors(element.place('static-field'), () => section.classes.resolveConstant(path));
      // The value is wrapped in a function, so that a text is not searched for placeholders.
      return define(ConstantFactoryBean, { read: () => value });
    }
    default:
      return define(PropertyPathFactoryBean, splitPath(element, 'path'));
  }
}
