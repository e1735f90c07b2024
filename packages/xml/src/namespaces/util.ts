import { GenericBeanDefinition, RuntimeBeanReference, type BeanDefinition, type Class } from '@beanery/core';
import { parsePropertyPath } from '@beanery/core/spi';
import type { Element } from '../document/element';
import { locatingFaults } from '../document/places';
import type { Section } from '../read/section';
import { readList, readMap, readProps } from '../read/values';
import {
  ConstantFactoryBean,
  ListFactoryBean,
  MapFactoryBean,
  PropertiesFactoryBean,
  PropertyPathFactoryBean,
  SetFactoryBean,
} from '../spring/factory-beans';

/** The bean that a `util:` element stands for. */
export function readUtilElement(element: Element, section: Section): BeanDefinition {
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
      const value = locatingFaults(element.place('static-field'), () => section.classes.resolveConstant(path));
      // In a function, so that a text is not searched for placeholders.
      return define(ConstantFactoryBean, { read: () => value });
    }
    default:
      return define(PropertyPathFactoryBean, splitPath(element, 'path'));
  }
}

/** The properties of a `PropertyPathFactoryBean` for the `beanName.property` in an attribute. */
export function splitPath(
  element: Element,
  attribute: string,
): { targetObject: RuntimeBeanReference; propertyPath: string } {
  const path = element.required(attribute);
  const end = path.search(/[.[]/);
  if (end < 1 || path[end] !== '.') {
    throw element.fault(`The path "${path}" names no property.`, 'write it as beanName.property.', attribute);
  }
  const propertyPath = path.slice(end + 1);
  locatingFaults(element.place(attribute), () => parsePropertyPath(propertyPath));
  return { targetObject: new RuntimeBeanReference(path.slice(0, end)), propertyPath };
}
