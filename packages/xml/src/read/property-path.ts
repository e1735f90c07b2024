import { RuntimeBeanReference } from '@beanery/core';
import { parsePropertyPath } from '@beanery/core/spi';
import type { Element } from '../document/element';
import { locatingErrors } from '../document/places';

/** Gives the properties of a `PropertyPathFactoryBean` for the `beanName.property` in an attribute. */
export function splitPath(
  element: Element,
  attribute: string,
): { targetObject: RuntimeBeanReference; propertyPath: string } {
  const path = element.required(attribute);
  const end = path.search(/[.[]/);
  if (end < 1 || path[end] !== '.') {
    throw element.error(`The path "${path}" names no property.`, 'write it as beanName.property.', attribute);
  }
  const propertyPath = path.slice(end + 1);
  locatingErrors(element.place(attribute), () => parsePropertyPath(propertyPath));
  return { targetObject: new RuntimeBeanReference(path.slice(0, end)), propertyPath };
}
