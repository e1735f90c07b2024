import type { ValueType } from '@beanery/core';
import { builtInNameOf, isAnyType, isListType, isSchema } from '@beanery/core/spi';

/** What a target type means for a lookup. */
export interface Wanted {
  /**
   * `text` is a single value, or a list where there is none. A `map` keeps flat keys whole and an `object` nests them.
   * `any` takes whichever shape the keys have.
   */
  readonly shape: 'text' | 'list' | 'map' | 'object' | 'any';
  readonly blankIsAbsent: boolean;
}

export const TEXT: Wanted = { shape: 'text', blankIsAbsent: false };
export const ANY: Wanted = { shape: 'any', blankIsAbsent: false };

export function wantedFor(type: ValueType | undefined): Wanted {
  const name = builtInNameOf(type);
  if (type === undefined || name === 'String' || isAnyType(type)) return TEXT;
  if (isListType(type)) return { shape: 'list', blankIsAbsent: false };
  const shape = name === 'Map' ? 'map' : name === 'Properties' ? 'object' : isSchema(type) ? 'any' : 'text';
  return { shape, blankIsAbsent: true };
}

export function isBlank(value: unknown): boolean {
  return typeof value === 'string' && value.trim() === '';
}
