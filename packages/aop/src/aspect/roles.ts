import type { AnnotationType, Class } from '@beanery/core';
import { classInfo, findRecord, findUse, type BeanInfo } from '@beanery/core/spi';
import { isAdvisor } from '../advice/advisors';
import { Advisor } from '../advice/contracts';
import { AdviceInterceptor } from '../advice/interceptors';
import { TreePointcut } from '../pointcut/tree-pointcut';
import { ProxyFactoryBean } from '../proxy/proxy-factory-bean';
import { AOP_CONFIG, type AopConfig } from './config';
import { ASPECT } from './decorators';

/** The beans of a container that have a part in advising the others. */
export interface Roles {
  readonly aspects: BeanInfo[];
  readonly advisors: BeanInfo[];
  readonly configs: { readonly bean: BeanInfo; readonly config: AopConfig }[];
}

/** Runs over every bean of every application, so it allocates nothing for an ordinary one. */
export function rolesOf(beans: readonly BeanInfo[]): Roles {
  const roles: Roles = { aspects: [], advisors: [], configs: [] };
  for (const bean of beans) {
    const { type, keys } = bean;
    if (type === undefined) continue;
    if (findOn(keys, ASPECT)) roles.aspects.push(bean);
    if (keys.includes(Advisor) || isAdvisor(bean.prototype)) roles.advisors.push(bean);
    const config = findOn(keys, AOP_CONFIG)?.attributes;
    if (config !== undefined) roles.configs.push({ bean, config });
  }
  return roles;
}

export function anyHasRole(beans: readonly BeanInfo[]): boolean {
  const { aspects, advisors, configs } = rolesOf(beans);
  return aspects.length + advisors.length + configs.length > 0;
}

/** Whether a bean of this class would have had a role. */
export function hasRole(type: Class): boolean {
  const lineage = classInfo(type).lineage;
  return findOn(lineage, ASPECT) !== undefined || findOn(lineage, AOP_CONFIG) !== undefined;
}

/** Beanery's own means of advising are not advised. */
export function isMachinery(type: Class | undefined): boolean {
  const prototype: unknown = type?.prototype;
  return (
    type === ProxyFactoryBean ||
    prototype instanceof ProxyFactoryBean ||
    prototype instanceof AdviceInterceptor ||
    prototype instanceof TreePointcut
  );
}

function findOn<A>(types: readonly Class[], annotation: AnnotationType<A>): { attributes: A } | undefined {
  for (const type of types) {
    const use = findUse(findRecord(type)?.annotations, annotation);
    if (use !== undefined) return use;
  }
  return undefined;
}
