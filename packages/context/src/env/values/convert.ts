// @lazy-part values
import type { Class, ConversionService, ValueType } from '@beanery/core';
import { origins } from '@beanery/core/spi';
import { Resource } from '../../io/resource';
import type { DefaultResourceLoader } from '../../io/resource-loader';
import type { Resolution } from './resolution';

export interface Converters {
  readonly conversionService: ConversionService;
  readonly resourceLoader?: Pick<DefaultResourceLoader, 'getResource' | 'getResources'>;
}

/**
 * Gives `undefined` for an absent value, and `null` only for `null` itself, which an expression can give. `owner` is
 * the class whose source has the text that the value was made from.
 */
export function convertValue(
  value: unknown,
  type: ValueType,
  resolution: Resolution,
  converters: Converters,
  owner?: Class,
): unknown {
  if (value === undefined || value === null) return value;
  // To an operator, who does not know where the class is, `./x` is in the working directory.
  const baseOf = (location: string): string | undefined =>
    owner && location.startsWith('.') && !resolution.inputs.includes(location.slice(0, 2))
      ? origins.fileOf(owner)
      : undefined;
  return resolution.converting(value, type, () => convert(value, type, converters, baseOf)) ?? undefined;
}

function convert(
  value: unknown,
  type: ValueType,
  { conversionService, resourceLoader }: Converters,
  baseOf: (location: string) => string | undefined,
): unknown {
  if (resourceLoader !== undefined && type === Resource && typeof value === 'string') {
    const location = value.trim();
    return location === '' ? undefined : resourceLoader.getResource(location, baseOf(location));
  }
  if (resourceLoader !== undefined && Array.isArray(type) && type[0] === Resource) {
    return (conversionService.convert(value, Array) as unknown[]).flatMap((location) =>
      typeof location === 'string' ? resourceLoader.getResources(location, baseOf(location)) : location,
    );
  }
  return conversionService.convert(value, type);
}
