// The types through which the compiler checks a decorator's arguments against what it decorates.
import type { Class } from '../api/keys';

/** `unknown` if `Given` fits `Wanted`; otherwise a type that nothing has, so that the compiler prints `Complaint`. */
type Fits<Given, Wanted, Complaint extends string> = [Given] extends [Wanted]
  ? unknown
  : { readonly [K in Complaint]: { given: Given; wanted: Wanted } };

/** Any function. */
type AnyMethod = (...args: never) => unknown;

/** Holds if a method or constructor that takes `Params` can be called with `Args`. */
type FitsParameters<Args, Params> = Fits<Args, Params, 'the inject list does not fit the parameters'>;

/** Holds if a field or setter of type `Member` takes a `T`. An absent value sets nothing. */
type FitsMember<T, Member> = Fits<Exclude<T, undefined>, Member, 'what is injected does not fit this member'>;

/** What a method's first parameter takes. */
type ParameterOf<Method> = Method extends (value: infer Parameter) => unknown ? Parameter : never;

/** A class decorator whose class must take `Args`. */
export type ConstructorInjector<Args> = <C extends Class>(
  target: C & FitsParameters<Args, ConstructorParameters<C>>,
  context?: ClassDecoratorContext,
) => void;

/** Holds if `Method` takes `Args` and gives a `Product`. `never` leaves the arguments unchecked. */
type FitsMethod<Method extends AnyMethod, Args, Product> = FitsParameters<Args, Parameters<Method>> &
  Fits<ReturnType<Method>, Product | null | Promise<Product | null>, 'the method does not return the declared type'>;

/** A method decorator, legacy and standard, whose method must take `Args` and give a `Product`. */
export interface CheckedMethodAnnotator<Args = never, Product = unknown> {
  <Method extends AnyMethod>(
    target: object & FitsMethod<Method, Args, Product>,
    name: string | symbol,
    descriptor: TypedPropertyDescriptor<Method>,
  ): void;
  <Method extends AnyMethod>(
    method: Method & FitsMethod<Method, Args, Product>,
    context: ClassMethodDecoratorContext,
  ): void;
}

/** A method decorator, legacy and standard, whose method is called with an `Event`, and may ignore it. */
export interface ListenerAnnotator<Event> {
  (target: object, name: string | symbol, descriptor: { readonly value?: (event: Event) => unknown }): void;
  (method: (event: Event) => unknown, context: ClassMethodDecoratorContext): void;
}

/** A decorator, legacy and standard, for a member or parameter that takes a `T`. Legacy mode hides private members. */
export interface Injector<T = never> {
  <Target extends object, Name extends string | symbol>(
    target: Target & (Name extends keyof Target ? FitsMember<T, Target[Name]> : unknown),
    name: Name,
  ): void;
  <Member>(
    target: object & FitsMember<T, Member | ParameterOf<Member>>,
    name: string | symbol,
    descriptor: TypedPropertyDescriptor<Member>,
  ): void;
  (target: object, name: string | symbol | undefined, index: number): void;
  <This, Member>(
    target: FitsMember<T, Member>,
    context:
      | ClassFieldDecoratorContext<This, Member>
      | ClassSetterDecoratorContext<This, Member>
      | ClassAccessorDecoratorContext<This, Member>,
  ): void;
  <Method extends AnyMethod>(
    method: Method & FitsMember<T, ParameterOf<Method>>,
    context: ClassMethodDecoratorContext,
  ): void;
}
