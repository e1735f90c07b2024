import type { Class, SourcePlace } from '@beanery/core';
import { annotate, builtInAnnotation } from '@beanery/core/spi';
import type { AdviceKind } from '../advice/advice-kind';
import type { DeclaredParameters, ParameterType } from '../pointcut/tree';

/** `weave` advises the instance itself, calls on `this` included; `proxy` puts a stand-in before it, as Spring does. */
export type AopMode = 'weave' | 'proxy';

/** An expression, or the name of one of {@link AopConfig.pointcuts}. */
export type ConfiguredPointcut = string | { readonly ref: string };

/** A method of a plain bean that serves as advice. It is called as a decorated one is. */
export interface ConfiguredAdvice {
  readonly kind: AdviceKind;
  readonly method: string;
  readonly pointcut: ConfiguredPointcut;
  /** What `arg-names` lists. It may name the join point and the outcome too. */
  readonly parameters?: DeclaredParameters;
  /** The parameter that `returning` or `throwing` names. */
  readonly outcome?: { readonly name: string; readonly type?: ParameterType };
  /** Reads the names of a method's parameters from its source. */
  readonly parameterNamesOf?: (method: object) => readonly (string | undefined)[] | undefined;
  readonly source?: SourcePlace;
}

export interface ConfiguredAspect {
  /** The name or alias of the bean whose methods are the advice. */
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
  /** All of a container's configurations and advisors share these. An expression may use one as `name()`. */
  readonly pointcuts?: readonly { readonly name: string; readonly expression: string; readonly source?: SourcePlace }[];
  readonly aspects?: readonly ConfiguredAspect[];
  readonly advisors?: readonly ConfiguredAdvisor[];
  /** The options that `@EnableAspectJAutoProxy` was given and does not know. */
  readonly unknownOptions?: readonly string[];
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
