// @lazy-part weaving
import {
  DisposableBean,
  getAnnotations,
  Ordered,
  PriorityOrdered,
  token,
  type AnnotationType,
  type AnnotationUse,
  type Class,
} from '@beanery/core';
import { builtInAnnotation, classInfo, emittedTypes, findUse, origins, type MemberRecord } from '@beanery/core/spi';
import { classOf, isAsyncFunction, isClassSyntax, memberNameText, type MemberName } from '@beanery/support';
import type { Method } from './contracts';

export type Callable = (this: unknown, ...args: unknown[]) => unknown;

/** The return type of a method that the compiler saw return nothing. */
export const VOID: Class = token('void');

const IDENTIFIER = /^[\p{ID_Continue}$]+$/u;
const FACTORY_METHOD = builtInAnnotation('Bean');
// These tokens only offer the container a callback. They do not say what the class is.
const CALLBACK_TOKENS: readonly Class[] = [DisposableBean, Ordered, PriorityOrdered];

/** A function that is meant to be called, which a class is not. */
export function isCallable(value: unknown): value is Callable {
  return typeof value === 'function' && !isClassSyntax(value);
}

/** One method of one class. All but its name and declaring class is looked up on first use. */
export class MethodModel implements Method {
  readonly name: string;
  readonly declaringClass: Class;
  readonly #key: MemberName;
  readonly #code: Callable;
  readonly #targetClass: Class;
  #isAsync: boolean | undefined;
  #annotations: readonly AnnotationUse[] | undefined;
  #annotationsInScope: readonly AnnotationUse[] | undefined;
  #declarations: readonly MethodModel[] | undefined;

  constructor(key: MemberName, code: Callable, declaringClass: Class, targetClass: Class) {
    this.name = memberNameText(key);
    this.declaringClass = declaringClass;
    this.#key = key;
    this.#code = code;
    this.#targetClass = targetClass;
  }

  get key(): MemberName {
    return this.#key;
  }

  /** An example is `Orders.place`. */
  get label(): string {
    return `${origins.simpleNameOf(this.declaringClass)}.${this.name}`;
  }

  get location(): string | undefined {
    return classInfo(this.declaringClass).ownMember(this.#key)?.site.location;
  }

  get isAsync(): boolean {
    return (this.#isAsync ??= isAsyncFunction(this.#code) || this.returnType === Promise);
  }

  /** A type that was still loading when its metadata was emitted is as unknown as `Object`. */
  get parameterTypes(): readonly Class[] | undefined {
    return emittedTypes
      .ofParameters(this.declaringClass, this.#key, false, this.#targetClass)
      ?.map((type) => (type ?? Object) as Class);
  }

  get code(): Callable {
    return this.#code;
  }

  get returnType(): Class | undefined {
    if (!emittedTypes.existFor(this.declaringClass, this.#key, false, this.#targetClass)) return undefined;
    return (emittedTypes.ofResult(this.declaringClass, this.#key, false, this.#targetClass) ?? VOID) as Class;
  }

  /** The number of parameters before the first with a default value or a rest. */
  get fixedParameterCount(): number {
    return this.#code.length;
  }

  get annotations(): readonly AnnotationUse[] {
    return (this.#annotations ??= classInfo(this.declaringClass).memberAnnotations(this.#key));
  }

  /** This method, then those that it overrides. */
  get declarations(): readonly MethodModel[] {
    return (this.#declarations ??= [
      this,
      ...classInfo(this.declaringClass).lineage.slice(1).flatMap(this.#declaredIn, this),
    ]);
  }

  parameterAnnotations(index: number): readonly AnnotationUse[] {
    return classInfo(this.declaringClass).ownMember(this.#key)?.parameters[index] ?? [];
  }

  getAnnotation<Attributes>(annotation: AnnotationType<Attributes>): Attributes | undefined {
    return findUse(this.annotations, annotation)?.attributes;
  }

  /** Looks on the method, then on the target's class, then on the declaring class. */
  getAnnotationInScope<Attributes>(annotation: AnnotationType<Attributes>): Attributes | undefined {
    this.#annotationsInScope ??= [
      ...this.annotations,
      ...classInfo(this.#targetClass).annotations,
      ...classInfo(this.declaringClass).annotations,
    ];
    return findUse(this.#annotationsInScope, annotation)?.attributes;
  }

  getAnnotationsInScope<Attributes>(annotation: AnnotationType<Attributes>): Attributes[] {
    const own = getAnnotations(annotation, this.declaringClass, this.#key);
    if (own.length > 0) return own;
    const ofTarget = getAnnotations(annotation, this.#targetClass);
    return ofTarget.length > 0 ? ofTarget : getAnnotations(annotation, this.declaringClass);
  }

  #declaredIn(owner: Class): MethodModel[] {
    const code: unknown = Object.getOwnPropertyDescriptor(owner.prototype, this.#key)?.value;
    return isCallable(code) ? [new MethodModel(this.#key, code, owner, this.#targetClass)] : [];
  }
}

/** What pointcuts see of a class, or of an object that has none. */
export class Target {
  /** The class and its superclasses. */
  readonly lineage: readonly Class[];
  /** The tokens and abstract classes that it implements without extending them. */
  readonly interfaces: readonly Class[];
  /** The methods that a decorator has turned into accessors, which cannot be advised. Reading `methods` finds them. */
  readonly methodsMadeAccessors: MethodModel[] = [];
  readonly #holder: object;
  #methods: readonly MethodModel[] | undefined;

  /** `type` is `Object` for an object literal. `keys` are the class, its superclasses and its interfaces. */
  constructor(
    readonly type: Class,
    readonly keys: readonly Class[],
    holder: object,
  ) {
    const lineage = (this.lineage = classInfo(type).lineage);
    this.interfaces = keys.filter((key) => !lineage.includes(key) && key !== Object && !CALLBACK_TOKENS.includes(key));
    this.#holder = holder;
  }

  get methods(): readonly MethodModel[] {
    return (this.#methods ??= methodsOf(this.#holder, this.type, this.methodsMadeAccessors));
  }
}

/** `keys` are all that the bean answers to, its class among them. */
export function targetOfClass(type: Class, keys: readonly Class[] = classInfo(type).keys): Target {
  return new Target(type, keys, type.prototype as object);
}

/** `declaredKeys` are what the bean was declared to be. An object literal's methods are its own functions. */
export function targetOfInstance(instance: object, declaredKeys: readonly Class[] = []): Target {
  const type = classOf(instance);
  if (type === undefined) return new Target(Object, declaredKeys, instance);
  return targetOfClass(type, [...new Set([...classInfo(type).keys, ...declaredKeys])]);
}

function methodsOf(first: object, type: Class, madeAccessors: MethodModel[]): MethodModel[] {
  const methods: MethodModel[] = [];
  const seen = new Set<MemberName>();
  let owner = type;
  for (let holder: object | null = first; holder !== null; holder = Object.getPrototypeOf(holder) as object | null) {
    if (isObjectPrototype(holder)) break;
    if (holder.constructor?.prototype === holder) owner = holder.constructor as Class;
    for (const key of Reflect.ownKeys(holder)) {
      if (key === 'constructor' || seen.has(key)) continue;
      seen.add(key);
      const { value, get } = Object.getOwnPropertyDescriptor(holder, key) as PropertyDescriptor;
      const code = isCallable(value) ? value : get && wasWrittenAsMethod(owner, key, get) ? get : undefined;
      if (code === undefined || !isJoinPoint(owner, key)) continue;
      (code === value ? methods : madeAccessors).push(new MethodModel(key, code, owner, type));
    }
  }
  return methods;
}

/** The getter is never called to find out, since it is the user's code. The class's own text tells instead. */
function wasWrittenAsMethod(owner: Class, key: MemberName, getter: Callable): boolean {
  if (typeof key !== 'string' || getter.name === `get ${key}` || !IDENTIFIER.test(key)) return false;
  if (classInfo(owner).ownMember(key)?.kind === 'method') return true;
  const text = Function.prototype.toString.call(owner);
  const signature = String.raw`${key.replaceAll('$', '\\$&')}\s*\(`;
  const isWritten = (before: string): boolean => new RegExp(before + signature).test(text);
  return (
    isClassSyntax(owner) && isWritten(String.raw`(?:[;{}*/\n]|\basync )\s*`) && !isWritten(String.raw`\b[gs]et\s+`)
  );
}

/** It recognises the `Object.prototype` of any realm. */
export function isObjectPrototype(holder: object): boolean {
  return Object.getPrototypeOf(holder) === null && Object.hasOwn(holder, 'isPrototypeOf');
}

/** A `@Bean` method belongs to the container, and a symbol's method to a protocol, unless it is annotated. */
function isJoinPoint(owner: Class, key: MemberName): boolean {
  const member = classInfo(owner).ownMember(key);
  return member === undefined ? typeof key === 'string' : !isFactoryMethod(member);
}

export function isFactoryMethod({ annotations }: MemberRecord): boolean {
  return findUse(annotations, FACTORY_METHOD) !== undefined;
}
