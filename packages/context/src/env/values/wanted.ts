import type { ValueType } from '@beanery/core';
import { typeInfo } from '@beanery/core/spi';

/** What a target type means for a lookup. */
export interface Wanted {
  /**
   * `text` is a single value, or a list where there is none. A `map` keeps flat keys whole and an `object` nests them.
   * `any` takes whichever shape the keys have.
   */
  readonly shape: 'text' | 'list' | 'map' | 'object' | 'any';
  readonly blankIsAbsent: boolean;
  /** True for a list whose elements are single values, and not objects or lists. */
  readonly holdsValues?: boolean;
}

export const TEXT: Wanted = { shape: 'text', blankIsAbsent: false };
export const LIST: Wanted = { shape: 'list', blankIsAbsent: false, holdsValues: true };
export const ANY: Wanted = { shape: 'any', blankIsAbsent: false };

export function wantedFor(type: ValueType | undefined): Wanted {
  const { kind, elementType } = typeInfo(type);
  switch (kind) {
    case 'any':
    case 'text':
      return TEXT;
    case 'list':
    case 'set':
      return { ...LIST, holdsValues: ['text', 'scalar'].includes(typeInfo(elementType).kind) };
    case 'map':
      return { shape: 'map', blankIsAbsent: true };
    case 'properties':
      return { shape: 'object', blankIsAbsent: true };
    default:
      return { shape: kind === 'schema' ? 'any' : 'text', blankIsAbsent: true };
  }
}

export function isBlank(value: unknown): boolean {
  return typeof value === 'string' && value.trim() === '';
}
