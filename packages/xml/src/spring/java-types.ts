import { DataSize, Duration, Integer, Properties, type ValueType } from '@beanery/core';

const NAMES_BY_TYPE: readonly [ValueType, string][] = [
  [String, 'String string char Character CharSequence'],
  [Integer, 'Integer int Long long Short short Byte byte'],
  [Number, 'Number number Double double Float float BigDecimal'],
  [BigInt, 'BigInt bigint BigInteger'],
  [Boolean, 'Boolean boolean'],
  [Date, 'Date Instant'],
  [URL, 'URL URI'],
  [RegExp, 'RegExp Pattern'],
  [Array, 'Array List ArrayList LinkedList Collection'],
  [Set, 'Set HashSet LinkedHashSet'],
  [Map, 'Map HashMap LinkedHashMap ConcurrentHashMap'],
  [Properties, 'Properties'],
  [Duration, 'Duration'],
  [DataSize, 'DataSize'],
  [Object, 'Object'],
];

const TYPES = new Map(NAMES_BY_TYPE.flatMap(([type, names]) => names.split(' ').map((name) => [name, type] as const)));

/** Text of this type names a class, and the class itself is injected. */
export const JAVA_CLASS = 'java.lang.Class';

/** Gives the type for a name such as `int`, `java.lang.String` or `number`. */
export function javaTypeOf(name: string): ValueType | undefined {
  if (name === JAVA_CLASS) return Function;
  return TYPES.get(name.replace(/^java\.(?:[a-z]+\.)+/, ''));
}

/** What `<util:constant>` finds without a class path, by the class's simple name. */
export const JAVA_CONSTANTS: ReadonlyMap<string, object> = new Map<string, object>([
  ['Math', Math],
  ['Number', Number],
  ['Double', Number],
  ['Integer', { MIN_VALUE: -(2 ** 31), MAX_VALUE: 2 ** 31 - 1 }],
  ['Boolean', { TRUE: true, FALSE: false }],
]);
