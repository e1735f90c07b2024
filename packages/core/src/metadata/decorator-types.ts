import type { Class } from '../api/keys';

/** A class decorator, legacy and standard. */
export type ClassAnnotator<Target = Class> = (target: Target, context?: ClassDecoratorContext) => void;

/** A method decorator, legacy and standard. */
export interface MethodAnnotator {
  (target: object, name: string | symbol, descriptor: PropertyDescriptor): void;
  (method: unknown, context: ClassMethodDecoratorContext): void;
}

/** A decorator for a class or a method, legacy and standard. */
export type ClassOrMethodAnnotator = ClassAnnotator & MethodAnnotator;

/** A decorator for a class, a member or a parameter, legacy and standard. */
export interface Annotator {
  (target: Class): void;
  (target: object, name: string | symbol | undefined, descriptorOrIndex?: PropertyDescriptor | number): void;
  (value: unknown, context: DecoratorContext): void;
}
