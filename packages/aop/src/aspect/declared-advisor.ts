import {
  GenericBeanDefinition,
  RuntimeBeanReference,
  TypedStringValue,
  type BeanDefinition,
  type Class,
  type SourcePlace,
} from '@beanery/core';
import { AspectJExpressionPointcutAdvisor } from '../advice/advisors';

/** What the property values of an advisor's definition say, as XML sets them. */
export interface DeclaredAdvisor {
  readonly expression: string;
  readonly source: SourcePlace | undefined;
  readonly order: number | undefined;
  /** The name or class of the advice bean. */
  readonly advice: string | Class | undefined;
}

/** Gives `undefined` unless the expression is plain text, which alone is certain before the bean exists. */
export function declaredAdvisorOf(definition: BeanDefinition, type: Class | undefined): DeclaredAdvisor | undefined {
  if (type !== AspectJExpressionPointcutAdvisor) return undefined;
  const properties = definition.getPropertyValues();
  const expression = literalOf(properties.get('expression'));
  if (expression === undefined) return undefined;
  const order = Number(literalOf(properties.get('order')));
  return {
    expression,
    source: [...properties].find(({ name }) => name === 'expression')?.source,
    order: Number.isNaN(order) ? undefined : order,
    advice: beanOf(properties.get('advice')),
  };
}

function literalOf(value: unknown): string | undefined {
  if (typeof value === 'number') return String(value);
  const text = value instanceof TypedStringValue ? value.value : value;
  return typeof text === 'string' && !/[$#]\{/.test(text) ? text : undefined;
}

function beanOf(value: unknown): string | Class | undefined {
  if (value instanceof RuntimeBeanReference) return value.beanName as string | Class;
  return value instanceof GenericBeanDefinition ? value.beanClass : undefined;
}
