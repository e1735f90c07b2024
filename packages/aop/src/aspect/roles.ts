import type { AnnotationType, AnnotationUse, Class } from '@beanery/core';
import { findRecord, findUse, type BeanInfo, type MemberRecord } from '@beanery/core/spi';
import { isAdvisor } from '../advice/advisors';
import { Advisor } from '../advice/contracts';
import { AdviceInterceptor } from '../advice/interceptors';
import { TreePointcut } from '../pointcut/tree-pointcut';
import { ProxyFactoryBean } from '../proxy/proxy-factory-bean';
import { AOP_CONFIG, type AopConfig } from './config';
import { ADVICE, ASPECT } from './decorators';

/** The beans of a container that have a part in advising the others. */
export interface Roles {
  readonly aspects: BeanInfo[];
  readonly advisors: BeanInfo[];
  readonly configs: { readonly bean: BeanInfo; readonly config: AopConfig }[];
  /** These have advice methods but no `@Aspect`, and get a warning. */
  readonly unmarked: BeanInfo[];
}

const ADVICE_IDS = new Set(Object.values(ADVICE).map(({ annotationId }) => annotationId));

export function rolesOf(beans: readonly BeanInfo[]): Roles {
  const roles: Roles = { aspects: [], advisors: [], configs: [], unmarked: [] };
  for (const bean of beans.filter(hasRole)) {
    if (findOn(bean.keys, ASPECT)) roles.aspects.push(bean);
    else if (bean.keys.some((key) => findRecord(key)?.members.some(isAdviceMethod))) roles.unmarked.push(bean);
    if (isAdvisorBean(bean)) roles.advisors.push(bean);
    const config = findOn(bean.keys, AOP_CONFIG)?.attributes;
    if (config !== undefined) roles.configs.push({ bean, config });
  }
  return roles;
}

/** This is all that a context without aspects spends on each bean, so it looks each class up only once. */
export function hasRole(bean: BeanInfo): boolean {
  if (bean.isPlain || bean.type === undefined) return false;
  const { keys } = bean;
  for (let index = 0; index < keys.length; index++) {
    const record = findRecord(keys[index]);
    if (record !== undefined && (switchesAspectsOn(record.annotations) || record.members.some(isAdviceMethod)))
      return true;
  }
  return isAdvisorBean(bean);
}

/** Whether these annotations of a class make it an aspect, or choose the mode. */
export function switchesAspectsOn(annotations: readonly AnnotationUse[]): boolean {
  return findUse(annotations, ASPECT) !== undefined || findUse(annotations, AOP_CONFIG) !== undefined;
}

export function isAdviceMethod({ annotations }: MemberRecord): boolean {
  return annotations.some(({ type }) => ADVICE_IDS.has(type.annotationId));
}

function isAdvisorBean({ keys, prototype }: BeanInfo): boolean {
  return keys.includes(Advisor) || isAdvisor(prototype);
}

/** Whether the class is one of Beanery's own proxy factories, adapters or pointcuts, which are never advised. */
export function isMachinery(prototype: object | undefined): boolean {
  return (
    prototype === ProxyFactoryBean.prototype ||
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
