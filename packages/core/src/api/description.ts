import type { Problem } from './problem';
import type { AdviceDescription } from './weaver';

/** When a dependency is needed: before the bean exists, before it is initialised, or only on use. */
export type EdgeKind = 'constructor' | 'depends-on' | 'property' | 'deferred';

/** What decided among several candidates. */
export type ChoiceReason = 'qualifier' | 'primary' | 'name';

/** One bean, in a {@link FactoryDescription}. */
export interface BeanDescription {
  readonly name: string;
  readonly aliases: string[];
  /** The qualified name of its class or token. */
  readonly type?: string;
  /** The names of the classes and tokens that it answers to. */
  readonly keys: string[];
  readonly scope: string;
  readonly lazy: boolean;
  readonly primary: boolean;
  /** The name of the module that it belongs to. */
  readonly module?: string;
  /** It is set for a bean that only its own module can inject. */
  readonly isPrivate?: boolean;
  /** `file:line`. */
  readonly source?: string;
  readonly advice: AdviceDescription[];
  /** It is set while a factory has yet to make the bean, whose class may get more advice than its declared type. */
  readonly isAdvicePending?: boolean;
  /** The context's own objects that it injects, such as `Environment`. They are no beans, and have no edges. */
  readonly builtIns?: string[];
  /** For a singleton that exists: how long it took, without its dependencies. */
  readonly creationTimeMs?: number;
  /** For a singleton that exists: when that time began, in milliseconds since 1970. */
  readonly startedAt?: number;
  /** For a singleton that exists: when it was ready, in milliseconds since 1970. */
  readonly readyAt?: number;
}

/** One dependency, in a {@link FactoryDescription}. */
export interface EdgeDescription {
  readonly from: string;
  /** May name a bean of a parent. */
  readonly to: string;
  readonly kind: EdgeKind;
  /** Names the injection point, as in `constructor parameter 1`. */
  readonly via: string;
  readonly chosenBy?: ChoiceReason;
  /** It is set when the bean counts as the primary one because all the others are `@Fallback`. */
  readonly isOverFallbacks?: boolean;
  /** The candidates that lost. */
  readonly over?: string[];
}

/** A bean that a condition kept out. */
export interface SkippedBeanDescription {
  readonly name: string;
  /** The names of the classes and tokens that it would answer to. */
  readonly keys: string[];
  readonly source?: string;
  readonly reason: string;
  /** What would let it in. */
  readonly remedy?: string;
}

/** An injection point that validation cannot judge, because only an instance or a caller reveals enough. */
export interface UncheckedPointDescription {
  readonly bean: string;
  readonly via: string;
  readonly reason: string;
}

/** Everything that a container knows of its beans, as plain JSON. It holds no configuration values. */
export interface FactoryDescription {
  readonly beans: BeanDescription[];
  readonly edges: EdgeDescription[];
  readonly skipped: SkippedBeanDescription[];
  readonly unchecked: UncheckedPointDescription[];
  readonly problems: Problem[];
  /** The slowest chain of singletons that need each other, from the first made to the last. No start can be quicker. */
  readonly criticalPath?: string[];
}
