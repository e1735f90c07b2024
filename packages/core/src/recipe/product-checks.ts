// @lazy-part members
import { classOf, hasMethod, isObject, isThenable } from '@beanery/support';
import { isToken, type Class } from '../api/keys';
import { installedWeaverProvider } from '../api/weaver';
import { classInfo } from '../classes/class-info';
import { memberNamesOf } from '../classes/methods';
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

  if (declared !== undefined && isPromiseInPlaceOf(declared, product)) {
    throw exceptionFor({
      code: 'creation-failed',
      message: `'${beanName}' is declared to be a ${declared.name}, but ${madeBy} returned a promise that is not native.`,
      fix: 'make the function async, so that the promise is awaited.',
    });
  }

  const actual = classOf(product);
  // The key says nothing of a class, so the promise itself may be meant as the bean.
  if (isThenable(product) && isPromiseClass(actual) && (declared === undefined || isToken(declared))) {
    host.reporter.hint({
      code: 'promise-not-awaited',
      message: `'${beanName}' is a promise that is not native, because ${madeBy} returned one, and it is injected as it is.`,
      bean: beanName,
      location: node.location,
      fix: `make the function async, so that the promise is awaited; or declare the promise's class as the bean's type.`,
    });
  }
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

/** A factory that is declared to return a promise may return that of another library, such as Bluebird. */
export function withNativePromise(factory: (args: unknown[]) => unknown): (args: unknown[]) => unknown {
  return (args) => {
    const result = factory(args);
    return isThenable(result) ? Promise.resolve(result) : result;
  };
}

/** A `then` alone does not make a promise: a query builder and a Fastify instance have one, and are the bean. */
function isPromiseInPlaceOf(declared: Class, product: object): boolean {
  if (!isThenable(product) || isToken(declared) || 'then' in classInfo(declared).prototype) return false;
  if (product instanceof declared) return false;
  return hasMethod(product, 'catch') || memberNamesOf(product).every((name) => name === 'then');
}

function isPromiseClass(type: Class | undefined): boolean {
  return hasMethod(type, 'resolve') && hasMethod(type, 'all');
}
