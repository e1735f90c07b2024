import type { ValueResolver } from '../api/value-resolver';
import type { ValueType } from '../api/value-types';
import { DefaultConversionService } from '../convert/conversion-service';

/** Makes the resolver of a factory without a context. It converts text, and knows no placeholders or expressions. */
export function convertingResolver(): ValueResolver {
  const service = new DefaultConversionService();
  const convert = (value: unknown, type: ValueType): unknown => service.convert(value, type) ?? undefined;
  return {
    resolveText: (text) => text,
    prepare: (text) => ({ beanNames: [], get: (type) => (type === undefined ? text : convert(text, type)) }),
    convert,
  };
}
