import { types } from 'node:util';
import { hasMethod, isObject, messageOf } from '@beanery/support';
import type { FactoryBean } from '../api/extension-points';
import { isToken, type Class } from '../api/keys';
import type { Converted, ValueType } from '../api/value-types';
import { markers } from '../metadata/markers';
import { recordFor } from '../metadata/store';
import { isList, toArray, toMap, toProperties } from './collections';
import {
  badConverter,
  ConversionService,
  Converter,
  ConverterFactory,
  fromConverter,
  fromFactory,
  fromGeneric,
  GenericConverter,
  isSubtype,
  sourceTypeOf,
  type ConverterLike,
  type Registration,
  type SourceType,
} from './converters';
import { ConversionFailedException, ConversionProblem, withoutValue } from './failure';
import { parseEnum, parseScalar, textOf } from './scalars';
import { applySchema } from './schema';
import {
  builtInNameOf,
  describeType,
  isAnyType,
  isEnumObject,
  isListType,
  isSchema,
  isTypedList,
  typeInfo,
  type BuiltInName,
} from './value-type';

export { ConversionService, ConversionFailedException };
export type { Converter, ConverterFactory, GenericConverter };

/** Converts to every built-in type. Added converters come before the built-in ones, the latest first. */
export class DefaultConversionService implements ConversionService {
  readonly #registrations: Registration[] = [];

  /** Adds a converter that names its own types. */
  addConverter<Source, Target>(converter: Converter<Source, Target>): void;
  /** Adds a function, or a converter, for the given types. */
  addConverter<S extends SourceType, V extends ValueType>(
    sourceType: S,
    targetType: V,
    converter: Converter<Converted<S>, Converted<V> | null> | ((source: Converted<S>) => Converted<V> | null),
  ): void;
  addConverter(...args: [ConverterLike] | [SourceType, ValueType, ConverterLike]): void {
    this.#registrations.push(
      args.length === 1 ? fromConverter(args[0]) : fromConverter(args[2], { sourceType: args[0], targetType: args[1] }),
    );
  }

  /** Adds a factory that names its own types. */
  addConverterFactory<Source, Base>(factory: ConverterFactory<Source, Base>): void;
  /** Adds a factory for `baseType` and its subclasses. */
  addConverterFactory<S extends SourceType, Base>(
    sourceType: S,
    baseType: Class<Base>,
    factory: ConverterFactory<Converted<S>, Base>,
  ): void;
  addConverterFactory(...args: [ConverterFactory<never>] | [SourceType, Class, ConverterFactory<never>]): void {
    this.#registrations.push(
      args.length === 1 ? fromFactory(args[0]) : fromFactory(args[2], { sourceType: args[0], targetType: args[1] }),
    );
  }

  /** Asks the converter for its pairs of types once, now. */
  addGenericConverter(converter: GenericConverter): void {
    this.#registrations.push(fromGeneric(converter));
  }

  canConvert(targetType: ValueType): boolean;
  canConvert(sourceType: SourceType, targetType: ValueType): boolean;
  canConvert(...args: [ValueType] | [SourceType, ValueType]): boolean {
    const [source, target] = args.length === 1 ? [String, args[0]] : args;
    if (this.#find(source, target) !== undefined || isSubtype(source, target) || isSchema(target)) return true;
    const [from, to] = [builtInNameOf(source), builtInNameOf(target)];
    if (to === 'Array' || to === 'Set') return true;
    if (to === 'Map' || to === 'Properties') return from === 'String' || from === 'Map' || isAnyType(source);
    // What a collection holds is not known from its class, so its elements are taken to be text.
    const single = isListType(source) ? String : source;
    if (isTypedList(target)) return this.canConvert(single, target[0]);
    if (single !== source) return this.canConvert(single, target);
    if (from === undefined || from === 'Map') return false;
    if (to === undefined) return isEnumObject(target) || this.#find(String, target) !== undefined;
    return from === 'String' || to === 'String' || (NUMERIC.has(from) && (NUMERIC.has(to) || to === 'Boolean'));
  }

  convert<V extends ValueType>(value: unknown, targetType: V): Converted<V> | null {
    try {
      return this.#convert(value, targetType) as Converted<V> | null;
    } catch (error) {
      const { reason, fix, cause } = asConversionProblem(error, value, targetType);
      throw new ConversionFailedException(targetType, reason, fix, cause);
    }
  }

  #convert(value: unknown, type: ValueType): unknown {
    if (value === null || value === undefined) return null;
    const name = builtInNameOf(type);
    if (typeof value === 'string' && value.trim() === '' && !takesBlankText(type)) return null;
    if (name !== 'String' && hasType(value, type, name)) return value;

    if (this.#registrations.length > 0) {
      const sourceType = sourceTypeOf(value);
      const direct = this.#find(sourceType, type);
      if (direct !== undefined) return direct.convert(value, sourceType, type) ?? null;
      // Whether YAML reads a value as text or as a number must not decide whether its converter is found.
      const ofText = isObject(value) ? undefined : this.#find(String, type);
      if (ofText !== undefined) return ofText.convert(String(value), String, type) ?? null;
    }

    if (name === 'Array') return toArray(value);
    if (name === 'Set' || name === 'Map') return this.#convertCollection(value, name, typeInfo(type).elementType);
    if (name === 'Properties') return toProperties(value);
    if (name === 'String' && isList(value)) return this.#convertElements(value, String).join(',');
    if (isTypedList(type)) return this.#convertElements(value, type[0]);
    if (isSchema(type)) return applySchema(value, type);
    if (isList(value) && toArray(value).length === 1 && !isList(toArray(value)[0])) {
      return this.#convert(toArray(value)[0], type);
    }
    if (name === 'String') return requireText(value);
    if (name !== undefined) return parseScalar(name, requireExactText(value, name));
    if (isEnumObject(type)) return parseEnum(requireText(value).trim(), type);
    // A token stands for an interface, which any object may implement without saying so.
    if (isToken(type) && isObject(value)) return value;
    throw this.#noConverter(value, type);
  }

  #convertCollection(value: unknown, name: 'Set' | 'Map', element: ValueType | undefined): unknown {
    if (name === 'Set') return new Set(element === undefined ? toArray(value) : this.#convertElements(value, element));
    const map = toMap(value);
    const values = element === undefined ? undefined : this.#convertElements([...map.values()], element);
    return values === undefined ? map : new Map([...map.keys()].map((key, index) => [key, values[index]]));
  }

  #convertElements(value: unknown, type: ValueType): unknown[] {
    const elements = toArray(value);
    const converted = elements.map((element, index) => {
      try {
        return this.#convert(element, type);
      } catch (error) {
        const { reason, fix, cause } = asConversionProblem(error, element, type);
        throw new ConversionProblem(`element ${index + 1}: ${reason}`, fix, cause);
      }
    });
    return converted.every((element, index) => element === elements[index]) ? elements : converted;
  }

  #find(sourceType: SourceType, targetType: ValueType): Registration | undefined {
    return this.#registrations.findLast((registration) => registration.matches(sourceType, targetType));
  }

  #noConverter(value: unknown, type: ValueType): ConversionProblem {
    if (typeof type !== 'function') {
      return new ConversionProblem(
        'expected a type to convert to',
        'pass a class, [Type], an enum object or a Standard Schema.',
      );
    }
    const [from, to] = [describeType(sourceTypeOf(value)), describeType(type)];
    return new ConversionProblem(
      `expected an instance of ${to}, and there is no converter from ${from} to ${to}`,
      `add one to the bean named conversionService, with addConverter(${from}, ${to}, convert).`,
    );
  }
}
// Recorded directly, because a decorator would also show the class to a component scan.
recordFor(DefaultConversionService).annotations.push({ type: markers.implements, attributes: [ConversionService] });

const NUMERIC = new Set<BuiltInName>(['Number', 'BigInt', 'Integer', 'Duration', 'DataSize']);

function takesBlankText(type: ValueType): boolean {
  return builtInNameOf(type) === 'String' || isListType(type) || isSchema(type) || isAnyType(type);
}

function hasType(value: unknown, type: ValueType, name: BuiltInName | undefined): boolean {
  if (typeof value === 'string') return isAnyType(type);
  if (name === 'Integer' || name === 'DataSize') return Number.isSafeInteger(value);
  if (name === 'Duration' || name === 'Number') return typeof value === 'number' && !Number.isNaN(value);
  if (name === 'Date') return types.isDate(value) && !Number.isNaN(value.getTime());
  if (typeof type !== 'function' || isSchema(type)) return false;
  return isSubtype(sourceTypeOf(value), type) || (type.prototype !== undefined && value instanceof type);
}

function requireText(value: unknown): string {
  const text = textOf(value);
  if (text !== undefined) return text;
  const found = isList(value) ? 'a list' : types.isDate(value) ? 'an invalid date' : 'an object';
  throw new ConversionProblem(`expected a single value, not ${found}`, 'give a single value, or ask for another type.');
}

function requireExactText(value: unknown, name: BuiltInName): string {
  if (name === 'BigInt' && Number.isInteger(value) && !Number.isSafeInteger(value)) {
    throw new ConversionProblem(
      'expected text, since a number this large has already lost precision',
      'put it in quotes.',
    );
  }
  return requireText(value).trim();
}

/** Any other kind of error was thrown by a converter or a schema of the user's. */
function asConversionProblem(error: unknown, value: unknown, type: ValueType): ConversionProblem {
  if (error instanceof ConversionProblem) return error;
  const detail = error instanceof ConversionFailedException ? error.reason : withoutValue(messageOf(error), value);
  const expected = isSchema(type) ? 'a value that the schema' : `a value that the converter to ${describeType(type)}`;
  return new ConversionProblem(`expected ${expected} accepts (${detail})`, 'correct the value.', error);
}

/** Any of the three kinds of converter. */
export type AnyConverter = Converter<never> | ConverterFactory<never> | GenericConverter;

/** Makes a {@link DefaultConversionService} with more converters. Name the bean `conversionService`. */
export class ConversionServiceFactoryBean implements FactoryBean<DefaultConversionService> {
  static readonly objectType = DefaultConversionService;

  /** Of two that fit, the later is used. */
  converters: readonly AnyConverter[] | ReadonlySet<AnyConverter> = [];

  getObject(): DefaultConversionService {
    if (!isList(this.converters)) {
      throw badConverter('ConversionServiceFactoryBean.converters is not a list.', 'give it an array or a Set.');
    }
    const service = new DefaultConversionService();
    for (const converter of this.converters as Iterable<AnyConverter>) {
      if (hasMethod(converter, 'getConvertibleTypes')) service.addGenericConverter(converter as GenericConverter);
      else if (hasMethod(converter, 'getConverter')) service.addConverterFactory(converter as ConverterFactory);
      else service.addConverter(converter as Converter);
    }
    return service;
  }

  isSingleton(): boolean {
    return true;
  }
}
