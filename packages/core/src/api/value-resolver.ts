import type { Class } from './keys';
import type { ValueType } from './value-types';

/**
 * Turns the text of a `@Value` or an XML value into a value. Core's own only converts; a context's also knows
 * placeholders and expressions. Problems are thrown as a `BeansException`, and core adds the bean and the injection point.
 */
export interface ValueResolver {
  /** Replaces the placeholders of a class name, scope or bean name. */
  resolveText(text: string): string;
  /** Parses `text`. `isBean` tells which of an expression's bare names are beans. `owner` is the class that declares it. */
  prepare(text: string, isBean: (name: string) => boolean, owner?: Class): PreparedValue;
  /** Converts something that is already a value, such as a collection. */
  convert(value: unknown, type: ValueType): unknown;
}

export interface PreparedValue {
  /** The beans that the text names. They become dependencies. */
  readonly beanNames: readonly string[];
  /** True when each call of `get` may give another value, so each instance of a bean needs a call of its own. */
  readonly varies?: boolean;
  /**
   * Computes the value from the beans of `beanNames`, in that order. When there are none, validation calls it too.
   * `undefined` means absent: a field keeps its initial value.
   */
  get(type: ValueType | undefined, beans: readonly unknown[]): unknown;
}
