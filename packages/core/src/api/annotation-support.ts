import type { AnnotationType } from './annotation-type';
import type { BeanDefinitionRegistry } from './bean-definition';
import type { BeanFactory } from './bean-factory';
import type { ObjectProvider } from './object-provider';
import type { Class, Key, Token } from './keys';
import type { Logger } from './logger';
import type { ProblemDraft } from './problem';
import { builtInToken } from './shared-keys';
import type { Converted, ValueType } from './value-types';

/** One use of an annotation on a bean: on its class, or on one of its members. */
export interface AnnotatedElement<Attributes = unknown> {
  readonly beanName: string;
  readonly beanClass: Class;
  /** The bean's scope, such as `singleton`. */
  readonly scope: string;
  /** The name of the method, field or accessor; `undefined` when the annotation is on the class. */
  readonly member: string | symbol | undefined;
  /** Whether it is a method that is `async`, or whose emitted return type is `Promise`. */
  readonly isAsync: boolean;
  /** How messages name it, such as `Orders.place()` or `Orders`. */
  readonly label: string;
  /** `file:line`. */
  readonly location: string | undefined;
  readonly attributes: Attributes;
}

/** One use of an annotation on a method of a bean. */
export interface AnnotatedMethod<Attributes = unknown> extends Omit<AnnotatedElement<Attributes>, 'member'> {
  /** The method's name. */
  readonly method: string | symbol;
  /** Looks the bean up, as the context's `getBean` does. A call of its method gets the method's advice. */
  getBean(): object;
  getBeanAsync(): Promise<object>;
}

/** What the code behind an annotation needs from its context. */
export interface AnnotationSupport {
  /** The context's logger. */
  readonly logger: Logger;
  /** Converts an attribute as `@Value` would, so `resolve('${poll.every:5s}', Duration)` gives 5000. */
  resolve<const V extends ValueType>(value: unknown, type: V): Converted<V>;
  /**
   * The names of the beans that `key` would give the bean `beanName`: none, the chosen one, or several if nothing
   * decides between them. It creates no bean.
   */
  findBeanNames(beanName: string, key: Key, qualifier?: string): string[];
  /** The provider that the bean `beanName` would be injected with. That bean is destroyed before what it provides. */
  getBeanProvider<T>(beanName: string, key: Key<T>, qualifier?: string): ObjectProvider<T>;
}
/** Injects the context's {@link AnnotationSupport}. */
export const AnnotationSupport: Token<AnnotationSupport> = builtInToken('AnnotationSupport');

/** What an annotation's `check` reports to. The bean and the location are those of the use, unless they are given. */
export interface AnnotationCheck extends Omit<AnnotationSupport, 'getBeanProvider'> {
  /** The context's definitions. */
  readonly beanFactory: Pick<BeanFactory, 'containsBean' | 'getBeanNamesForType' | 'getType'> &
    Pick<BeanDefinitionRegistry, 'getBeanDefinition' | 'getBeanDefinitionNames'>;
  /** Every use of an annotation in the context, in registration order. */
  usesOf<Attributes>(annotation: AnnotationType<Attributes>): readonly AnnotatedElement<Attributes>[];
  /** Reports what cannot work. It stops the start. */
  error(problem: ProblemDraft): void;
  /** Reports that something declared will not happen. It is logged, and stops the start under `strict`. */
  warn(problem: ProblemDraft): void;
  /** Reports what may be meant, but often is not. Only `describe()` and `beanery check` show it. */
  hint(problem: ProblemDraft): void;
}

/** What an annotation brings to a context in which a bean carries it. */
export interface AnnotationBehaviour<Attributes = unknown> {
  /** Classes to register once, such as the annotation's aspect. It is a function so that they may be declared later. */
  imports?(): readonly Class[];
  /** Called for each use on each bean when the context is validated. A `BeansException` that it throws is an error. */
  check?(use: AnnotatedElement<Attributes>, check: AnnotationCheck): void;
  /** Allows several uses on one class or member. Without it, an annotation with `imports` or `check` allows one. */
  readonly repeatable?: boolean;
}
