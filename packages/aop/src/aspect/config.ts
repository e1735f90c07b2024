import type { Class, SourcePlace } from '@beanery/core';
import { annotate, builtInAnnotation } from '@beanery/core/spi';
import type { AdviceKind } from '../advice/chain';

/** `weave` advises the instance itself, calls on `this` included; `proxy` puts a stand-in before it, as Spring does. */
export type AopMode = 'weave' | 'proxy';

/** An expression, or the name of one of {@link AopConfig.pointcuts}. */
export type ConfiguredPointcut = string | { readonly ref: string };

/** A method of a plain bean that serves as advice. It is called as a decorated one is. */
export interface ConfiguredAdvice {
  readonly kind: AdviceKind;
  readonly method: string;
  readonly pointcut: ConfiguredPointcut;
  /** Whether the method wants the result or the error before the join point. */
  readonly takesOutcomeFirst?: (method: object) => boolean;
  readonly source?: SourcePlace;
}

export interface ConfiguredAspect {
  /** A name or an alias. */
  readonly bean: string;
  readonly order?: number;
  readonly advice: readonly ConfiguredAdvice[];
  readonly source?: SourcePlace;
}

export interface ConfiguredAdvisor {
  /** The name or alias of a bean that is an `Advice`. */
  readonly adviceBean: string;
  readonly pointcut: ConfiguredPointcut;
  readonly order?: number;
  readonly source?: SourcePlace;
}

/** What `<aop:config>` and `@EnableAspectJAutoProxy` say. */
export interface AopConfig {
  readonly mode?: AopMode;
  /** Shared by all of a container's configurations and advisors. An expression may use one as `name()`. */
  readonly pointcuts?: readonly { readonly name: string; readonly expression: string; readonly source?: SourcePlace }[];
  readonly aspects?: readonly ConfiguredAspect[];
  readonly advisors?: readonly ConfiguredAdvisor[];
  readonly source?: SourcePlace;
}

export const AOP_CONFIG = builtInAnnotation<AopConfig>('EnableAspectJAutoProxy', true);

/**
 * An empty class that carries `config`: register a definition with it as the bean class, under any name.
 * A class survives the copying and merging of definitions, and validation can read it without creating a bean.
 */
export function aopConfigClass(config: AopConfig): Class {
  class AopConfiguration {}
  annotate(['class'], { type: AOP_CONFIG, attributes: config })(AopConfiguration);
  return AopConfiguration;
}
