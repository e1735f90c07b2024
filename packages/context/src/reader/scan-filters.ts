import type { AnnotationType, Class } from '@beanery/core';
import { classInfo, findUse, isToken, markers } from '@beanery/core/spi';
import { isClass, isClassSyntax } from '@beanery/support';
import type { ComponentScanOptions, TypeFilter } from '../decorators/imports';

/** Says what a scan does with a class. `excluded` means that the scan would have taken it, had a filter not refused it. */
export function selectionOf(
  type: Class,
  { includeFilters = [], excludeFilters = [], useDefaultFilters = true }: ComponentScanOptions,
  qualifiedNameOf: (type: Class) => string,
): 'taken' | 'excluded' | 'ignored' {
  const matches = (filter: TypeFilter): boolean => {
    if (filter instanceof RegExp) return qualifiedNameOf(type).search(filter) >= 0;
    if ('annotationId' in filter) return findUse(classInfo(type).annotations, filter as AnnotationType) !== undefined;
    return isSupertype(filter) ? classInfo(type).keys.includes(filter) : filter(type, qualifiedNameOf(type));
  };
  if (!(useDefaultFilters && matches(markers.component)) && !includeFilters.some(matches)) return 'ignored';
  return excludeFilters.some(matches) ? 'excluded' : 'taken';
}

/** A predicate written with `function` has a prototype too, but an empty and writable one. */
function isSupertype(filter: unknown): filter is Class {
  if (!isClass(filter)) return false;
  return isClassSyntax(filter) || isToken(filter) || Reflect.ownKeys(filter.prototype as object).length > 1;
}
