import type { AutowireMode, BeanDefinitionSettings } from '@beanery/core';
import type { Element } from '../document/element';
import { wildcardPattern } from '../wildcards';

/** What the `default-*` attributes of a `<beans>` element say, or else those of the one around it. */
export interface Defaults {
  readonly lazyInit?: boolean;
  readonly merge?: boolean;
  readonly autowireMode?: AutowireMode;
  readonly initMethod?: string;
  readonly destroyMethod?: string;
  /** Matches the names of the beans that may be injected by type. */
  readonly candidates?: RegExp;
}

export function readDefaults(beans: Element, outer: Defaults): Defaults {
  const candidates = beans.getAttribute('default-autowire-candidates') && beans.words('default-autowire-candidates');
  return {
    lazyInit: beans.flag('default-lazy-init') ?? outer.lazyInit,
    merge: beans.flag('default-merge') ?? outer.merge,
    autowireMode: autowireModeOf(beans.word('default-autowire')) ?? outer.autowireMode,
    initMethod: beans.getAttribute('default-init-method')?.trim() ?? outer.initMethod,
    destroyMethod: beans.getAttribute('default-destroy-method')?.trim() ?? outer.destroyMethod,
    candidates: candidates ? wildcardPattern(candidates) : outer.candidates,
  };
}

/** Gives the settings that the defaults give a bean. A default method need not exist. */
export function settingsOf({ lazyInit, autowireMode, initMethod, destroyMethod }: Defaults): BeanDefinitionSettings {
  return {
    ...(lazyInit !== undefined && { lazyInit }),
    ...(autowireMode && { autowireMode }),
    ...(initMethod && { initMethodName: initMethod, enforceInitMethod: false }),
    ...(destroyMethod && { destroyMethodName: destroyMethod, enforceDestroyMethod: false }),
  };
}

export function autowireModeOf(word: string | undefined): AutowireMode | undefined {
  // Spring 2's "autodetect" chooses between the constructor and "byType", and constructors are always autowired.
  if (word === 'autodetect') return 'byType';
  return word === 'default' ? undefined : (word as AutowireMode | undefined);
}
