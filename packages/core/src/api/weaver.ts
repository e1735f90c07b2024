import type { BeanDefinition } from './bean-definition';
import type { Class } from './keys';
import type { Logger } from './logger';
import type { ProblemDraft } from './problem';

/** What is known of a bean before it exists. */
export interface BeanInfo {
  readonly name: string;
  /** The definition has its parents' settings filled in. */
  readonly definition: BeanDefinition;
  /** The class, declared product type or token. It is `undefined` when only an instance can tell. */
  readonly type: Class | undefined;
  /**
   * The prototype of `type`. It is read once, since V8 is slow to read one property from thousands of different
   * classes.
   */
  readonly prototype: object | undefined;
  /** The classes and tokens that it answers to. */
  readonly keys: readonly Class[];
  /** Whether the container calls `new` itself, so that the instance is exactly of `type`. */
  readonly constructed: boolean;
  /** A plain bean is a constructed class that declares nothing but a stereotype, and has no callback or extension point. */
  readonly isPlain: boolean;
  /** Post-processors are never advised. */
  readonly isInfrastructure: boolean;
}

/** What a container offers its weaver. */
export interface WeaverHost {
  /** Every bean, in registration order. The weaver reads it only while it is being made. */
  readonly beans: readonly BeanInfo[];
  aliasesOf(name: string): string[];
  qualifiedNameOf(type: Class): string;
  /** Gives an unfinished singleton too, as an aspect may be called by its own dependencies. */
  getBean(name: string): unknown;
  stateOf(name: string): 'absent' | 'creating' | 'ready';
  readonly logger: Logger;
}

/** One piece of advice on one method, for `describe()`. */
export interface AdviceDescription {
  readonly method: string;
  /** The kind of advice, such as `around` or `before`. */
  readonly kind: string;
  /** The aspect or advisor bean. */
  readonly aspect: string;
  /** The aspect's method, if it has one. */
  readonly advice?: string;
  /**
   * It is set if the container calls the method, as a setter or an init or destroy method. Only other callers get
   * the advice.
   */
  readonly isCallback?: boolean;
}

/** How one bean is advised. */
export interface Weaving {
  /** Gives the class to construct instead of `base`, which is the bean's class or the container's subclass of it. */
  extend?(base: Class): Class;
  /** Gives what others receive. Called once for an instance: after its init methods, or earlier in a cycle. */
  expose?(bean: object): object;
  /** The aspect and advisor beans that apply. The advised bean is destroyed before them. */
  readonly aspects: readonly string[];
  describe(): AdviceDescription[];
}

export interface WeaverResult {
  readonly problems: readonly ProblemDraft[];
  readonly warnings: readonly ProblemDraft[];
  readonly hints: readonly ProblemDraft[];
}

/** Applies aspects. It is how aop joins a container without either package importing the other. */
export interface Weaver {
  /** The beans to create after the post-processors and before all other singletons. */
  readonly prerequisites: readonly string[];
  /**
   * Takes in beans that were registered after the weaver was made, in time proportional to their number. It returns
   * false, and takes none, if one of them takes part in advising or may mend an error. The container must then make a new weaver.
   */
  admit(beans: readonly BeanInfo[]): boolean;
  /** Gives every problem that shows without creating a bean. A second call examines only the beans admitted since. */
  check(): WeaverResult;
  /** It is called once the prerequisites exist, for what only their instances can tell. */
  start(): WeaverResult;
  /** It is called once the singletons exist, for the warnings that a factory's product could have made needless. */
  finish(): ProblemDraft[];
  /** Gives those of these warnings that look like typos, for a caller who will create no bean. */
  doubts(): ProblemDraft[];
  /**
   * `undefined` leaves the bean alone. For a constructed bean it is asked before construction, with no `instance`;
   * for any other, or if the constructor returns an object of another class, with the first instance of each class.
   */
  weavingFor(bean: BeanInfo, instance: object | undefined): Weaving | undefined;
  /**
   * Gives the advice that the bean would get if its instances are of its declared type. It creates and changes
   * nothing.
   */
  predict(bean: BeanInfo): AdviceDescription[];
  /** Gives the advisor beans whose pointcuts are unknown until they exist. */
  unknownAdvisors(): string[];
}

export interface WeaverProvider {
  /** Whether any of the beans takes part in advising. A container without a weaver asks this about its new beans. */
  needsWeaver(beans: readonly BeanInfo[]): boolean;
  /** Gives `undefined` when the container needs no weaver. */
  create(host: WeaverHost): Weaver | undefined;
  /** Whether `bean` would have switched aspects on, had its type been declared. */
  isAdvisor(bean: object): boolean;
}

let installed: WeaverProvider | undefined;

/** The aop package calls this as it loads. A provider holds no state, so containers still share none. */
export function installWeaverProvider(weaverProvider: WeaverProvider): void {
  installed = weaverProvider;
}

export function installedWeaverProvider(): WeaverProvider | undefined {
  return installed;
}
