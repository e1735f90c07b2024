import type { ConversionService, ValueType } from '@beanery/core';
import { isObject, isSchema, isTypedList } from '@beanery/core/internal';
import { Resource } from '../../io/resource';
import type { ResourceLoader } from '../../io/resource-loader';
import type { Resolution } from './resolution';
import { validateLoosely } from './schema';
import { isBlank } from './wanted';

export interface Converters {
  readonly conversionService: ConversionService;
  readonly resourceLoader?: ResourceLoader;
}

/** `undefined` for what is absent, and `null` only for `null` itself, which an expression can give. */
export function convertValue(value: unknown, type: ValueType, resolution: Resolution, converters: Converters): unknown {
  if (value === undefined || value === null) return value;
  return resolution.converting(value, type, () => convert(value, type, converters)) ?? undefined;
}

function convert(value: unknown, type: ValueType, { conversionService, resourceLoader }: Converters): unknown {
  if (resourceLoader !== undefined && type === Resource && typeof value === 'string') {
    return isBlank(value) ? undefined : resourceLoader.getResource(value.trim());
  }
  if (resourceLoader !== undefined && isTypedList(type) && type[0] === Resource) {
    return (conversionService.convert(value, Array) as unknown[]).flatMap((location) =>
      typeof location === 'string' ? resourceLoader.getResources(location) : location,
    );
  }
  if (isSchema(type) && isObject(value)) {
    const result = validateLoosely(type, value);
    if (result?.issues?.length === 0) return result.value;
  }
  return conversionService.convert(value, type);
}
