// @lazy-part decorator-checks
import type { AnnotationType, AnnotationUse, Class } from '@beanery/core';
import {
  beanTypeOf,
  classInfo,
  builtInAnnotation,
  emittedTypes,
  findUse,
  markers,
  type MemberRecord,
} from '@beanery/core/spi';
import { BEAN, DEPENDS_ON, FALLBACK, PRIMARY, SCOPE } from '../../decorators/beans';
import { CONDITIONAL, ON_BEAN, ON_MISSING_BEAN, ON_PROPERTY, PROFILE } from '../../decorators/conditions';
import type { Misuse } from './misuse';

const EVENT_LISTENER = builtInAnnotation('EventListener');
const NEVER_STATIC = [markers.postConstruct, markers.preDestroy, markers.lookup];
const NEED_BEAN = [SCOPE, PRIMARY, FALLBACK, DEPENDS_ON, PROFILE, CONDITIONAL, ON_PROPERTY, ON_BEAN, ON_MISSING_BEAN];
const NEED_AUTOWIRED = [markers.qualifier, markers.lazy];
const INJECTING = [markers.autowired, markers.value];

/** The gravest misuse of the decorators on one field, accessor or method. */
export function misuseOfMember(owner: Class, member: MemberRecord): Misuse | undefined {
  return errorOf(member) ?? warningOf(owner, member) ?? hintOf(owner, member);
}

function errorOf({ isStatic, annotations, privateAccess }: MemberRecord): Misuse | undefined {
  if (findUse(annotations, BEAN)) {
    if (!firstOf(INJECTING, annotations)) return undefined;
    const complaint = 'is a @Bean method and is injected too, so it would be called twice';
    return misplaced('problems', complaint, 'keep @Bean alone; it injects the parameters.');
  }
  const callback = isStatic && firstOf(NEVER_STATIC, annotations);
  if (callback) return misplaced('problems', `has @${callback}, but is static`, 'make it an instance method.');
  if (privateAccess !== undefined && findUse(annotations, markers.lookup))
    return misplaced('problems', 'has @Lookup, but a #private method cannot be replaced', 'drop the "#".');
  return undefined;
}

function warningOf(owner: Class, member: MemberRecord): Misuse | undefined {
  const { name, annotations, parameters } = member;
  if (findUse(annotations, BEAN)) return undefined;
  const setting = firstOf(NEED_BEAN, annotations);
  if (setting)
    return misplaced(
      'warnings',
      `has @${setting}, which does nothing without @Bean`,
      'add @Bean, or move it to the class.',
    );
  if (isInjected(owner, member)) return undefined;
  const unused = firstOf(NEED_AUTOWIRED, annotations) ?? firstOf(INJECTING, parameters.flat());
  if (unused) return misplaced('warnings', `uses @${unused}, but is never injected`, 'put @Autowired on the member.');
  if (findUse(annotations, markers.postConstruct) && emittedTypes.ofParameters(owner, name)?.some(beanTypeOf))
    return misplaced('warnings', 'has parameters, which @PostConstruct leaves undefined', 'use @Autowired instead.');
  return undefined;
}

function hintOf(owner: Class, member: MemberRecord): Misuse | undefined {
  const { annotations, parameters } = member;
  const isCalledWithBeans = firstOf([BEAN, ...INJECTING], annotations) !== undefined;
  const isListener = findUse(annotations, EVENT_LISTENER) !== undefined;
  if (isListener && requiredParameterCountOf(owner, member) > 1)
    return unfilledParameter('is a listener, which is given the event alone, so its second parameter is undefined');
  if (findUse(annotations, markers.preDestroy) && requiredParameterCountOf(owner, member) > 0)
    return unfilledParameter('has parameters, which @PreDestroy leaves undefined');
  if (findUse(annotations, markers.order) && !isListener && !findUse(annotations, BEAN))
    return misplaced(
      'hints',
      'has @Order, which on a method orders only a @Bean or an @EventListener',
      'move it to the class, or remove it.',
    );
  if (findUse(annotations, markers.value)) {
    const ignored = findUse(annotations, markers.autowired)?.attributes.dependency
      ? 'Autowired'
      : firstOf([markers.qualifier], annotations);
    if (ignored)
      return misplaced(
        'hints',
        `has @Value, so the bean that its @${ignored} names is not injected`,
        'keep one of the two.',
      );
  }
  const unused = !isCalledWithBeans && !isInjected(owner, member) && firstOf(NEED_AUTOWIRED, parameters.flat());
  if (unused)
    return misplaced(
      'hints',
      `has a parameter with @${unused}, but is never injected`,
      'put @Autowired on the method, or remove it.',
    );
  return undefined;
}

/** An override is injected if what it overrides is. */
function isInjected(owner: Class, { name, annotations, isStatic, privateAccess }: MemberRecord): boolean {
  if (firstOf(INJECTING, annotations)) return true;
  return !isStatic && !privateAccess && classInfo(owner).injectedMembers.some(({ member }) => member.name === name);
}

function firstOf(types: readonly AnnotationType[], uses: readonly AnnotationUse[]): string | undefined {
  return types.find((type) => findUse(uses, type))?.annotationName;
}

/** Reads the descriptor, so that a getter is never run on the prototype. */
function requiredParameterCountOf(owner: Class, { name }: MemberRecord): number {
  const method: unknown = Object.getOwnPropertyDescriptor(owner.prototype, name)?.value;
  return typeof method === 'function' ? method.length : 0;
}

function misplaced(list: Misuse['list'], complaint: string, fix: string): Misuse {
  return { list, code: 'misplaced-decorator', complaint, fix };
}

function unfilledParameter(complaint: string): Misuse {
  const fix = 'inject what it needs into the bean, or give the parameter a default value.';
  return { list: 'hints', code: 'unfilled-parameter', complaint, fix };
}
