import { classOf } from '@beanery/support';
import type { Class, Token } from '../api/keys';
import { builtInToken } from '../api/shared-keys';
import type { Converted, ValueType } from '../api/value-types';
import { classInfo } from '../classes/class-info';
import { exceptionFor, type BeansException } from '../diagnostics/exceptions';
import { isAnyType, isSameType, isValueType } from './value-type';

/** Turns configuration values into typed ones. A bean named `conversionService` replaces the container's own. */
export interface ConversionService {
  /**
   * Returns `null` for no value: `null`, `undefined`, or blank text for a type other than `String`, a list or a schema.
   * A value that already has the type is returned as it is.
   * @throws ConversionFailedException
   */
  convert<V extends ValueType>(value: unknown, targetType: V): Converted<V> | null;
  /** Tells whether there is a conversion from text; a particular value may still fail. */
  canConvert(targetType: ValueType): boolean;
  /** Tells whether there is a conversion from values of `sourceType`; a particular value may still fail. */
  canConvert(sourceType: SourceType, targetType: ValueType): boolean;
}
/** The key of a {@link ConversionService} bean. */
export const ConversionService: Token<ConversionService> = builtInToken('ConversionService');

/** The class of a value to convert. `Object` stands for every value. */
export type SourceType = Class | BigIntConstructor;

/** Converts to one type. It names its types in two properties, which may also be static. */
export interface Converter<Source = string, Target = unknown> {
  /** The default is `String`. A converter of `String` is also given numbers and booleans, as text. */
  readonly sourceType?: SourceType;
  /** Needed unless it is static or is passed to `addConverter`. */
  readonly targetType?: ValueType;
  convert(source: Source): Target;
}

/** Converts to a class and all its subclasses. It names its types as a {@link Converter} does. */
export interface ConverterFactory<Source = string, Base = unknown> {
  readonly sourceType?: SourceType;
  /** The base class. */
  readonly targetType?: Class;
  getConverter(targetType: Class<Base>): Converter<Source, Base> | ((source: Source) => Base);
}

/** Converts between several pairs of types, and is told which. */
export interface GenericConverter {
  /** A class among the targets stands for its subclasses too. `null` leaves the choice to `matches` alone. */
  getConvertibleTypes(): Iterable<ConvertiblePair> | null;
  /** Narrows the pairs. */
  matches?(sourceType: SourceType, targetType: ValueType): boolean;
  convert(source: unknown, sourceType: SourceType, targetType: ValueType): unknown;
}

/** Two types that a {@link GenericConverter} converts between. */
export interface ConvertiblePair {
  readonly sourceType: SourceType;
  readonly targetType: ValueType;
}

/** Any of the three kinds of converter, in the one shape that the service looks through. */
export interface Registration {
  matches(sourceType: SourceType, targetType: ValueType): boolean;
  convert(source: unknown, sourceType: SourceType, targetType: ValueType): unknown;
}

export type ConverterLike = Converter<never> | ((source: never) => unknown);

export function fromConverter(converter: ConverterLike, pair: Partial<ConvertiblePair> = {}): Registration {
  if (typeof converter !== 'function') requireMethod(converter, 'convert');
  const declared = pairOf(converter, pair);
  return {
    matches: (source, target) => isSameType(target, declared.targetType) && isSubtype(source, declared.sourceType),
    convert: (source) => run(converter, source),
  };
}

export function fromFactory(factory: ConverterFactory<never>, pair: Partial<ConvertiblePair> = {}): Registration {
  requireMethod(factory, 'getConverter');
  const declared = pairOf(factory, pair);
  return {
    matches: (source, target) => covers(declared, source, target),
    convert: (source, _, target) => run(factory.getConverter(target as Class), source),
  };
}

export function fromGeneric(converter: GenericConverter): Registration {
  requireMethod(converter, 'getConvertibleTypes');
  requireMethod(converter, 'convert');
  const declared = converter.getConvertibleTypes();
  if (declared === null) requireMethod(converter, 'matches');
  const pairs = declared && Array.from(declared, (pair) => pairOf(converter, pair));
  return {
    matches: (source, target) =>
      (pairs?.some((pair) => covers(pair, source, target)) ?? true) && (converter.matches?.(source, target) ?? true),
    convert: (source, sourceType, targetType) => converter.convert(source, sourceType, targetType),
  };
}

function run(converter: ConverterLike, source: unknown): unknown {
  return typeof converter === 'function' ? converter(source as never) : converter.convert(source as never);
}

function covers(pair: ConvertiblePair, source: SourceType, target: ValueType): boolean {
  return isSubtype(target, pair.targetType) && isSubtype(source, pair.sourceType);
}

export function isSubtype(type: ValueType, base: ValueType): boolean {
  if (isSameType(type, base) || isAnyType(base)) return true;
  return typeof type === 'function' && classInfo(type as Class).keys.some((key) => isSameType(key, base));
}

/** Gives the class of a value that is neither `null` nor `undefined`. */
export function sourceTypeOf(value: unknown): SourceType {
  if (typeof value === 'function') return Function;
  return classOf(Object(value)) ?? Object;
}

function pairOf(converter: object, given: Partial<ConvertiblePair>): ConvertiblePair {
  const holders = [given, converter, classOf(converter)] as (Partial<ConvertiblePair> | undefined)[];
  const sourceType = holders.find((holder) => holder?.sourceType !== undefined)?.sourceType ?? String;
  const targetType = holders.find((holder) => holder?.targetType !== undefined)?.targetType;
  if (typeof sourceType !== 'function' || !(typeof targetType === 'function' || isValueType(targetType))) {
    throw badConverter(
      `${describeConverter(converter)} does not say which types it converts between.`,
      'give it a targetType (and a sourceType, unless that is String), or call addConverter(String, Type, converter).',
    );
  }
  return { sourceType, targetType };
}

function requireMethod(converter: unknown, method: string): void {
  if (typeof (converter as Record<string, unknown> | undefined)?.[method] === 'function') return;
  throw badConverter(
    `${describeConverter(converter)} has no method ${method}().`,
    'pass an instance of a Converter, a ConverterFactory or a GenericConverter.',
  );
}

function describeConverter(converter: unknown): string {
  const name = typeof converter === 'function' ? converter.name : classOf(converter)?.name;
  return name ? `The converter ${name}` : 'A converter';
}

export function badConverter(message: string, fix: string): BeansException {
  return exceptionFor({ code: 'bad-converter', message, fix });
}
