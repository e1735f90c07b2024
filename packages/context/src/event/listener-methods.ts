// @lazy-part listeners
import type { Class, ProblemDraft } from '@beanery/core';
import {
  classInfo,
  declaredTypes,
  emittedTypes,
  exceptionFor,
  findUse,
  isToken,
  markers,
  problemsOf,
  type AnnotatedMember,
  type MemberRecord,
} from '@beanery/core/spi';
import { hasMethod, isClass } from '@beanery/support';
import { compileCondition } from '../env/expression-condition';
import { EVENT_LISTENER, type ListenerDeclaration } from './event-listener';

/** A method that listens, on a class or an object. */
export interface ListenerMethod {
  readonly member: Pick<MemberRecord, 'name' | 'privateAccess'>;
  readonly eventType: Class;
  /** Its own `@Order`. Without one, it has its bean's. */
  readonly order?: number;
  readonly accepts?: (event: unknown, beans: (name: string) => unknown) => boolean;
  readonly dispatch?: ListenerDeclaration['dispatch'];
  readonly publishesResult: boolean;
}

/** `shape` is an instance of `type`, or its prototype. Problems go to `report`. */
export function listenerMethodsOf(
  shape: unknown,
  type: Class | undefined,
  report: (problem: ProblemDraft) => void,
): ListenerMethod[] {
  const methods: ListenerMethod[] = [];
  for (const annotated of type === undefined ? [] : classInfo(type).annotatedMembers(EVENT_LISTENER)) {
    try {
      methods.push(annotatedMethod(type as Class, annotated));
    } catch (error) {
      for (const problem of problemsOf(error)) report({ ...problem, location: annotated.member.site.location });
    }
  }
  if (hasMethod(shape, 'onApplicationEvent') && !methods.some(({ member }) => member.name === 'onApplicationEvent')) {
    const { eventType = declaredEventClassOf(type) } = (type ?? {}) as { eventType?: unknown };
    const member = { name: 'onApplicationEvent' };
    methods.push({ member, eventType: isClass(eventType) ? eventType : Object, publishesResult: false });
  }
  return methods;
}

/** Only a class is taken, because a listener of an interface may be meant for plain objects too. */
function declaredEventClassOf(type: Class | undefined): Class | undefined {
  const declared = type && declaredTypes.ofMethod(type, Object, 'onApplicationEvent')?.parameters[0]?.rawKey;
  return isToken(declared) ? undefined : declared;
}

function annotatedMethod(
  type: Class,
  { owner, member, attributes }: AnnotatedMember<ListenerDeclaration>,
): ListenerMethod {
  const label = `The listener ${owner.name}.${String(member.name)}()`;
  if (member.isStatic) {
    throw exceptionFor({ code: 'bad-definition', message: `${label} is static.`, fix: 'make it an instance method.' });
  }
  const declared = declaredTypes.ofMethod(type, owner, member.name)?.parameters[0];
  const emitted = declared
    ? declared.shape === 'bean' && declared.key
    : emittedTypes.ofParameters(owner, member.name)?.[0];
  const eventType = attributes.type ?? (emitted === Object || emitted === Function ? undefined : emitted);
  if (!isClass(eventType)) {
    throw exceptionFor({
      code: 'unknown-type',
      message: `${label} does not say which events it wants, and no class was emitted for its parameter.`,
      fix: 'name the class, as in @EventListener(OrderPlaced); @EventListener(Object) takes every event.',
    });
  }
  const { condition, dispatch } = attributes;
  return {
    member,
    eventType,
    order: findUse(member.annotations, markers.order)?.attributes,
    accepts:
      typeof condition === 'string'
        ? expressionOn(condition, (owner.prototype as Record<string | symbol, unknown>)[member.name])
        : condition && ((event) => condition(event as never)),
    dispatch,
    publishesResult: true,
  };
}

/** As in Spring, the event is `#event`, `#a0`, `#p0`, `#root.event`, and the variable named after the parameter. */
function expressionOn(text: string, method: unknown): ListenerMethod['accepts'] {
  const condition = compileCondition(text);
  const parameter = /^[^(]*\(\s*([\w$]+)/.exec(String(method))?.[1] ?? 'event';
  return (event, beans) =>
    condition({ event, args: [event] }, { event, a0: event, p0: event, [parameter]: event }, beans);
}
