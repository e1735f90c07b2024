import { hasMethod } from '@beanery/support';
import { BeanPostProcessor } from '../api/bean-post-processor';
import { BeanDefinitionRegistryPostProcessor, BeanFactoryPostProcessor, FactoryBean } from '../api/extension-points';
import type { Class } from '../api/keys';
import { BEAN_PROCESSOR_HOOKS, Capability } from './capabilities';
import type { Shape } from './methods';

/** The extension points that the container must know of before it creates the bean, as bit flags. */
export const Role = { none: 0, registryProcessor: 1, factoryProcessor: 2, beanProcessor: 4, factoryBean: 8 } as const;

export const ANY_PROCESSOR: number = Role.registryProcessor | Role.factoryProcessor | Role.beanProcessor;

const ROLE_BY_KEY = new Map<Class, number>([
  [BeanDefinitionRegistryPostProcessor, Role.registryProcessor],
  [BeanFactoryPostProcessor, Role.factoryProcessor],
  [BeanPostProcessor, Role.beanProcessor],
  [FactoryBean, Role.factoryBean],
]);

export function rolesOf(shape: Shape, keys: readonly Class[] = [], capabilities: number = Capability.unknown): number {
  let roles: number = Role.none;
  for (const key of keys) roles |= ROLE_BY_KEY.get(key) ?? Role.none;
  if (!(capabilities & Capability.extensionPoint)) return roles;
  if (hasMethod(shape, 'postProcessBeanDefinitionRegistry')) roles |= Role.registryProcessor;
  if (hasMethod(shape, 'postProcessBeanFactory')) roles |= Role.factoryProcessor;
  if (BEAN_PROCESSOR_HOOKS.some((hook) => hasMethod(shape, hook))) roles |= Role.beanProcessor;
  if (hasMethod(shape, 'getObject') && hasMethod(shape, 'isSingleton')) roles |= Role.factoryBean;
  return roles;
}

/** Whether the object is a post-processor or a FactoryBean. */
export function hasRole(object: unknown): boolean {
  return rolesOf(object) !== Role.none;
}
