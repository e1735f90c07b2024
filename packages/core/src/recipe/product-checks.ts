import { classOf, isObject } from '@beanery/support';
import { installedWeaverProvider } from '../api/weaver';
import { classInfo } from '../classes/class-info';
import { ANY_PROCESSOR, rolesOf } from '../classes/roles';
import { exceptionFor } from '../diagnostics/exceptions';
import type { BeanNode } from '../plan/bean-node';
import type { RecipeHost } from './recipe-host';

/** Fails if a factory's product shows that the plan, which knew only its declared type, was wrong. */
export function assertSoundProduct(host: RecipeHost, node: BeanNode, product: unknown, madeBy: string): void {
  const { beanName, kind, type: declared } = node;
  if (product === undefined) {
    const message = `'${beanName}' could not be created: ${madeBy} returned undefined.`;
    throw exceptionFor({ code: 'creation-failed', message, fix: 'return the bean, or null if there is none.' });
  }
  if (kind === 'object' || kind === 'builtIn' || node.isInner || !isObject(product)) return;

  const actual = classOf(product);
  const fail = (turnsOut: string, key: string): never => {
    throw exceptionFor({
      code: 'undeclared-type',
      message: `'${beanName}' turned out ${turnsOut}, which could not be known before it was made.`,
      fix: `declare its type, with ${kind === 'product' ? `static objectType = ${key}` : `@Bean(${key})`}.`,
    });
  };
  const undeclaredRoles = actual === declared && actual !== undefined ? 0 : rolesOf(product) & ~node.roles;
  if (undeclaredRoles & ANY_PROCESSOR && !node.isInfrastructure)
    fail('to be a post-processor', actual?.name ?? 'BeanPostProcessor');
  if (undeclaredRoles & ~ANY_PROCESSOR && kind === 'defined')
    fail('to be a FactoryBean', actual?.name ?? 'FactoryBean');
  if (declared !== undefined) return;

  if (installedWeaverProvider()?.isAdvisor(product)) fail('to be an aspect or advisor', actual?.name ?? 'Advisor');
  for (const key of actual === undefined ? [] : classInfo(actual).keys) {
    const decision = host.assumptionAbout(key);
    if (decision !== undefined) fail(`to fit ${decision}`, actual?.name ?? key.name);
  }
}
