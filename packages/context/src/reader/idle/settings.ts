// @lazy-part decorator-checks
import type { AnnotationType, BeanDefinition, Class } from '@beanery/core';
import { classInfo, findUse, markers, origins, type BeanNode } from '@beanery/core/spi';
import { DEPENDS_ON, PRIMARY, SCOPE } from '../../decorators/beans';
import { isConditional } from '../conditions';
import type { Misuse } from './misuse';

/** A scope or a condition is read neither from a superclass nor from the class of a factory's product. */
export function unreadSettingOf({ constructed, definition, scope }: BeanNode, type: Class): Misuse | undefined {
  const { declarers, ownAnnotations } = classInfo(type);
  for (const owner of constructed ? declarers.slice(1) : declarers) {
    const annotations = classInfo(owner).ownAnnotations;
    const wanted = findUse(annotations, SCOPE)?.attributes;
    const name = origins.simpleNameOf(owner);
    if (wanted !== undefined && wanted !== scope && !definition.scope) {
      const why = constructed ? 'is not inherited' : 'does not apply to what a factory returns';
      const where = constructed ? 'the subclass' : 'the @Bean method';
      return unread(
        `is a ${scope}, because the scope "${wanted}" of ${name} ${why}`,
        `put @Scope('${wanted}') or @Scope('${scope}') on ${where}.`,
      );
    }
    if (constructed && isConditional(annotations) && !isConditional(ownAnnotations)) {
      return unread(
        `is always defined, because the profile or condition of ${name} is not inherited`,
        'repeat it on the subclass, or say @Conditional(() => true) there.',
      );
    }
  }
  return constructed ? undefined : unreadMarkerOf(definition, type);
}

/** A component's markers are meant for its own bean, which may exist beside the factory's. */
function unreadMarkerOf(definition: BeanDefinition, type: Class): Misuse | undefined {
  const { ownAnnotations } = classInfo(type);
  if (findUse(ownAnnotations, markers.component) !== undefined) return undefined;
  const settings: [AnnotationType, unknown][] = [
    [PRIMARY, definition.primary],
    [markers.lazy, definition.lazyInit],
    [DEPENDS_ON, definition.dependsOn],
  ];
  const [marker] = settings.find(([each, value]) => value === undefined && findUse(ownAnnotations, each)) ?? [];
  return (
    marker &&
    unread(
      `is made by a factory, so the @${marker.annotationName} of ${origins.simpleNameOf(type)} does not apply to it`,
      `move @${marker.annotationName} to the @Bean method.`,
    )
  );
}

function unread(complaint: string, fix: string): Misuse {
  return { list: 'hints', code: 'setting-not-inherited', complaint, fix };
}

/** As in Spring, the context does not keep a prototype, and so cannot destroy it. */
export function uncalledDestroyCallbackOf({ definition }: BeanNode, type: Class): Misuse | undefined {
  if (definition.destroyMethodName === '') return undefined;
  const callback = classInfo(type).annotatedMembers(markers.preDestroy).at(0)?.member.name;
  if (callback === undefined) return undefined;
  return {
    list: 'hints',
    code: 'destroy-not-called',
    complaint: `is a prototype, so its @PreDestroy method ${String(callback)}() is called only by destroyBean()`,
    fix: "give it another scope. If you destroy each instance yourself, say destroyMethod: ''.",
  };
}
