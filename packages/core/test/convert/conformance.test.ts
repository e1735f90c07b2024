import { ConversionFailedException, DefaultConversionService, Integer, type ValueType } from 'beanery/core';
import table from './tables/conversion.json';

const TYPES: Record<string, ValueType> = {
  boolean: Boolean,
  number: Number,
  integer: Integer,
  'string[]': [String],
  'number[]': [Number],
};
const service = new DefaultConversionService();

test.each(table.cases.filter(({ error }) => !error))('$id: $text converts to $to', ({ text, to, expected }) => {
  const special = (expected as { $number?: string } | null)?.$number;
  expect(service.convert(text, TYPES[to])).toStrictEqual(special === undefined ? expected : Number(special));
});

test.each(table.cases.filter(({ error }) => error))('$id: $text does not convert to $to', ({ text, to }) => {
  expect(() => service.convert(text, TYPES[to])).toThrow(ConversionFailedException);
});
