import type { AnnotationType, AnnotationUse, Class } from '@beanery/core';
import { classInfo, isBuiltInAnnotation, origins, wrappers } from '@beanery/core/spi';
import { classOf } from '@beanery/support';
import { isAnnotationType, memoize, type Catalog, type Nameable } from './catalog';
import { VOID } from './target';
import {
  GAP,
  hasWildcard,
  type AnnotationLeaf,
  type AnnotationPattern,
  type NamePattern,
  type TypeLeaf,
  type TypePattern,
} from './tree';
import { compileLogic } from './verdict';
import { globTest, matchesSequence } from './wildcards';

/** `interfaces` are further types that count as names of `type`. */
export type TypeTest = (type: Class, interfaces: readonly Class[]) => boolean;
export type AnnotationsTest = (uses: readonly AnnotationUse[]) => boolean;

export const NO_INTERFACES: readonly Class[] = [];

const SPELLINGS: readonly (readonly [unknown, string])[] = [
  [String, 'String string char Character CharSequence'],
  [Number, 'Number number int long double float short byte Integer Long Double Float Short Byte'],
  [Boolean, 'Boolean boolean'],
  [BigInt, 'BigInt bigint'],
  [Symbol, 'Symbol symbol'],
  [VOID, 'void Void undefined'],
  [Object, 'Object object any unknown'],
];

// These need their package, as an application may have a `List` of its own.
const JAVA_SPELLINGS: typeof SPELLINGS = [
  ...SPELLINGS,
  [Number, 'BigDecimal'],
  [BigInt, 'BigInteger'],
  [Array, 'List ArrayList LinkedList Collection'],
  [Set, 'Set HashSet LinkedHashSet'],
  [Map, 'Map HashMap LinkedHashMap ConcurrentHashMap'],
  [Date, 'Date Instant'],
  [Promise, 'Future CompletableFuture CompletionStage'],
  [Error, 'Throwable Exception RuntimeException'],
];

/** Gives the JavaScript type that a TypeScript or Java type name stands for. */
export function builtInTypeNamed({ text }: NamePattern): Class | undefined {
  const name = text.replace(/^java\.(?:[a-z]+\.)+/, '');
  const spellings = name === text ? SPELLINGS : JAVA_SPELLINGS;
  return spellings.find(([, names]) => names.split(' ').includes(name))?.[0] as Class | undefined;
}

export function isPrimitiveType(type: unknown): boolean {
  return type !== Object && SPELLINGS.some(([builtIn]) => builtIn === type);
}

/** `null` and `undefined` have no type but `void`, which only `*` and its own name match. */
export function typeOfValue(value: unknown): Class {
  if (value === null || value === undefined) return VOID;
  if (typeof value === 'function') return Function as unknown as Class;
  return typeof value === 'object' ? (classOf(value) ?? Object) : (value.constructor as Class);
}

/** A pattern without a dot tests the simple name. */
export function compileName(pattern: NamePattern, catalog: Catalog): (type: Nameable) => boolean {
  const { segments } = pattern;
  const builtIn = builtInTypeNamed(pattern);
  const matchesSimpleName = globTest(segments[segments.length - 1]);
  if (segments.length === 1) return (type) => type === builtIn || matchesSimpleName(catalog.simpleNameOf(type));
  if (builtIn !== undefined) return (type) => type === builtIn;

  // `*..Orders` also means a class that lies in no folder.
  const significant = segments[0] === '*' && segments[1] === GAP ? segments.slice(1) : segments;
  const tests = significant.map((segment) => (segment === GAP ? GAP : globTest(segment)));
  const isExact = !hasWildcard(pattern);
  return (type) => {
    if (type === VOID || !matchesSimpleName(catalog.simpleNameOf(type))) return false;
    const actual = catalog.segmentsOf(type);
    return matchesSequence(tests, actual) || (isExact && actual.length === 1 && hasNoFolder(type));
  };
}

/**
 * Nothing records the file of a token, or of a class that is neither decorated nor scanned. And a built-in annotation
 * may be given Spring's package.
 */
function hasNoFolder(type: Nameable): boolean {
  return isAnnotationType(type) ? isBuiltInAnnotation(type) : origins.fileOf(type) === undefined;
}

/** With `exactInterfaces`, a wildcard sees only the class's own name, as `within` asks where code lies. */
export function compileType(pattern: TypePattern, catalog: Catalog, exactInterfaces = false): TypeTest {
  return compileLogic(pattern, (leaf: TypeLeaf): TypeTest => {
    switch (leaf.kind) {
      case 'any':
        return () => true;
      case 'class': {
        // The methods of a class that a decorator has wrapped are declared in the class inside.
        const declared = wrappers.declaredClassOf(classInfo(leaf.type).type);
        return (type, interfaces) => type === leaf.type || type === declared || interfaces.includes(leaf.type);
      }
      case 'name': {
        const test = compileName(leaf, catalog);
        if (exactInterfaces && hasWildcard(leaf)) return test;
        return (type, interfaces) => test(type) || interfaces.some(test);
      }
      case 'subtypes':
        return compileSubtypes(leaf.of, catalog);
      case 'annotated': {
        const hasAnnotations = compileAnnotations(leaf.annotations, catalog);
        const test = compileType(leaf.of, catalog, exactInterfaces);
        return (type, interfaces) => test(type, interfaces) && hasAnnotations(catalog.annotationsOf(type));
      }
    }
  });
}

function compileSubtypes(pattern: TypePattern, catalog: Catalog): TypeTest {
  const isRoot = pattern.kind === 'class' ? pattern.type : pattern.kind === 'name' && builtInTypeNamed(pattern);
  if (isRoot === Object) return (type) => type !== VOID;
  const test = compileType(pattern, catalog);
  const matches = (key: Class): boolean => test(key, NO_INTERFACES);
  const inherits = (type: Class): boolean => catalog.keysOf(type).some(matches);
  // The answer is remembered where `+` may be nested, which would otherwise multiply the work at every level.
  const isSubtype = pattern.kind === 'name' || pattern.kind === 'class' ? inherits : memoize(inherits);
  return (type, interfaces) => isSubtype(type) || interfaces.some(matches);
}

export function compileAnnotations(patterns: readonly AnnotationPattern[], catalog: Catalog): AnnotationsTest {
  const tests = patterns.map(({ negated, type }): AnnotationsTest => {
    const test = compileLogic(type, (leaf: AnnotationLeaf) => compileAnnotationType(leaf, catalog));
    const isMatch = (use: AnnotationUse): boolean => test(use.type, undefined);
    return (uses) => uses.some(isMatch) !== negated;
  });
  return tests.length === 1 ? tests[0] : (uses) => tests.every((test) => test(uses));
}

export function compileAnnotationType(leaf: AnnotationLeaf, catalog: Catalog): (type: AnnotationType) => boolean {
  return leaf.kind === 'name' ? compileName(leaf, catalog) : (type) => type.annotationId === leaf.type.annotationId;
}
