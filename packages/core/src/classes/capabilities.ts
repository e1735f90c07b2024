import { types } from 'node:util';
import { isObject, type MemberName } from '@beanery/support';
import type { BeanPostProcessor } from '../api/bean-post-processor';

/**
 * The families of methods that the container calls on a bean that has them, as bit flags. A clear bit proves that the
 * bean has none of that family, so one bit test replaces dozens of failed property lookups, which V8 makes slowly.
 */
export const Capability = {
  none: 0,
  extensionPoint: 1,
  aware: 2,
  initializing: 4,
  disposable: 8,
  afterSingletons: 16,
  lifecycle: 32,
  listener: 64,
  /** Nothing is proved, so the bean itself has to be asked. */
  unknown: 127,
} as const;

export const BEAN_PROCESSOR_HOOKS = [
  'postProcessBeforeInstantiation',
  'postProcessAfterInstantiation',
  'postProcessProperties',
  'getEarlyBeanReference',
  'postProcessBeforeInitialization',
  'postProcessAfterInitialization',
  'postProcessBeforeDestruction',
] as const satisfies (keyof BeanPostProcessor)[];

const AWARE_OF = [
  'BeanName',
  'BeanFactory',
  'Environment',
  'ResourceLoader',
  'ApplicationEventPublisher',
  'MessageSource',
  'ApplicationContext',
];

const CAPABILITY_BY_METHOD = new Map<MemberName, number>([
  ...[
    ...BEAN_PROCESSOR_HOOKS,
    'postProcessBeanDefinitionRegistry',
    'postProcessBeanFactory',
    'getObject',
    'getAdvice',
  ].map((name) => [name, Capability.extensionPoint] as const),
  ...AWARE_OF.map((subject) => [`set${subject}`, Capability.aware] as const),
  ['afterPropertiesSet', Capability.initializing],
  ['destroy', Capability.disposable],
  ['afterSingletonsInstantiated', Capability.afterSingletons],
  ['isRunning', Capability.lifecycle],
  ['onApplicationEvent', Capability.listener],
]);

/**
 * Reads the names along the prototype chain of `object`. With `known`, it stops at that prototype and takes its flags.
 * Prototypes are read again for each context, because a test may patch one in between.
 */
export function capabilitiesOf(
  object: unknown,
  known?: { prototype: object | undefined; capabilities: number },
): number {
  if (!isObject(object)) return Capability.none;
  let capabilities: number = Capability.none;
  for (
    let level: object | null = object;
    level !== null && level !== Object.prototype;
    level = Reflect.getPrototypeOf(level)
  ) {
    if (level === known?.prototype) return capabilities | known.capabilities;
    if (types.isProxy(level)) return Capability.unknown;
    // V8 answers these two together sooner than it answers Reflect.ownKeys.
    const names = Object.getOwnPropertyNames(level);
    for (let index = 0; index < names.length; index++)
      capabilities |= CAPABILITY_BY_METHOD.get(names[index]) ?? Capability.none;
    // Any symbol may be one of the dispose symbols, which differ between realms.
    if (Object.getOwnPropertySymbols(level).length > 0) capabilities |= Capability.disposable;
  }
  return capabilities;
}
