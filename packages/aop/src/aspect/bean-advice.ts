// Fetches advice from the beans of a container. Woven classes keep these closures, so none may reach the weaver.
import { Ordered, PriorityOrdered, type Class, type ProblemDraft } from '@beanery/core';
import {
  classInfo,
  exceptionFor,
  findUse,
  markers,
  type BeanInfo,
  type MemberRecord,
  type WeaverHost,
} from '@beanery/core/spi';
import { isAsyncFunction } from '@beanery/support';
import type { AdviceKind } from '../advice/advice-kind';
import type { AdviceOutline, Link } from '../advice/chain';
import type { Advisor } from '../advice/contracts';
import { linksOf, outlineOf } from '../advice/interceptors';
import type { Origin } from '../advice/origin';
import type { AdviceSource } from '../advice/rule';
import type { AdviceSignature } from './advice-signature';
import type { ProblemLog } from './problem-log';

/** The part of an {@link AdviceSource} that depends on how the advice was declared. */
export type AdviceCode = Pick<AdviceSource, 'identity' | 'outline' | 'links'>;

type Beans = Pick<WeaverHost, 'getBean' | 'stateOf'>;

/** Says how to find one advice method on an aspect, and how to call it. */
export interface AdviceMethod extends Pick<MemberRecord, 'name' | 'privateAccess'>, Pick<Link, 'acceptsOutcome'> {
  readonly kind: AdviceKind;
  readonly staticOwner?: Class;
  readonly parametersOf: AdviceSignature['parametersOf'];
}

const UNORDERED = Number.MAX_VALUE;

export function codeOfMethod(beans: Beans, bean: BeanInfo, method: AdviceMethod): AdviceCode {
  const { kind, name, privateAccess, staticOwner, parametersOf, acceptsOutcome } = method;
  const codeOn = (aspect: object): unknown => privateAccess?.get?.(aspect) ?? Reflect.get(aspect, name);
  const outline = (): AdviceOutline[] => {
    const isReady = beans.stateOf(bean.name) === 'ready';
    // Only an instance has the `#private` methods.
    const standIn = privateAccess ? undefined : (bean.type?.prototype as object | undefined);
    const holder = staticOwner ?? (isReady ? ((beans.getBean(bean.name) as object | null) ?? undefined) : standIn);
    return [{ kind, name: String(name), isAsync: holder !== undefined && isAsyncFunction(codeOn(holder)) }];
  };
  const linksOn = (aspect: unknown): Link[] => {
    const receiver = staticOwner ?? (aspect as object);
    const code = codeOn(receiver) as Link['code'];
    if (typeof code !== 'function') throw exceptionFor(unknownMethod(bean, String(name)));
    return [{ kind, isAsync: isAsyncFunction(code), receiver, code, parameters: parametersOf(code), acceptsOutcome }];
  };
  return { identity: bean, outline, links: () => linksOfInstance(beans, bean, linksOn) };
}

/** This is for a bean that is itself an `Advice`, as the `advice-ref` of `<aop:advisor>` names one. */
export function codeOfAdviceBean(beans: Beans, bean: BeanInfo, origin: Origin, log: ProblemLog): AdviceCode {
  let known: readonly AdviceOutline[] | undefined;
  const outline = (): readonly AdviceOutline[] => {
    // Only the instance tells everything, such as which advice an adapter holds.
    if (beans.stateOf(bean.name) === 'ready')
      known ??= log.attempt(origin, () => linksOf(beans.getBean(bean.name))) ?? [];
    return known ?? outlineOf(bean.type?.prototype);
  };
  return { identity: bean, outline, links: () => linksOfInstance(beans, bean, linksOf) };
}

export function codeOfAdvisor(advisor: Advisor): AdviceCode {
  const links = linksOf(advisor.getAdvice());
  return { identity: advisor, outline: () => links, links: () => links };
}

function linksOfInstance(beans: Beans, bean: BeanInfo, linksOn: (instance: unknown) => Link[]): Link[] | undefined {
  if (beans.stateOf(bean.name) === 'creating') return undefined;
  const current = (): Link[] => {
    const instance = beans.getBean(bean.name);
    return instance === null ? [] : linksOn(instance);
  };
  if (bean.definition.isSingleton() || bean.definition.isPrototype()) return current();
  // An aspect of a request or another scope is looked up at each call.
  return current().map((link, index) => ({
    ...link,
    code(...args: Parameters<Link['code']>): unknown {
      const { receiver, code } = current()[index];
      return code.apply(receiver, args);
    },
  }));
}

/** `PriorityOrdered` aspects come first. The order decides next, and then the `positions` of the bean and of the rule. */
export function precedenceOf(
  beans: Beans,
  { name, type, keys, definition }: BeanInfo,
  givenOrder: number | undefined,
  positions: readonly number[],
): AdviceSource['precedence'] {
  const isPriority = keys.includes(PriorityOrdered);
  const declared = definition.order ?? (type && findUse(classInfo(type).annotations, markers.order)?.attributes);
  return () => {
    const asksItself = (isPriority || keys.includes(Ordered)) && beans.stateOf(name) === 'ready';
    const own = asksItself ? (beans.getBean(name) as Ordered | null)?.getOrder() : undefined;
    return [isPriority ? 0 : 1, Number(givenOrder ?? own ?? declared ?? UNORDERED), ...positions];
  };
}

export function unknownMethod({ name }: BeanInfo, method: string): ProblemDraft {
  const message = `The aspect '${name}' has no method "${method}".`;
  return { code: 'unknown-method', message, bean: name, fix: 'correct the name, or add the method.' };
}
