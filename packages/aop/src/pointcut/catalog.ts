import type { AnnotationType, AnnotationUse, Class } from '@beanery/core';
import { classInfo, origins } from '@beanery/core/spi';

/** Anything that a name pattern can name. */
export type Nameable = Class | AnnotationType;

/** What a container knows about names. */
export interface Naming {
  qualifiedNameOf(type: Class): string;
  aliasesOf(beanName: string): readonly string[];
  /** The classes and tokens with this simple name that the application is known to use. */
  classesNamed(simpleName: string): readonly Class[];
}

const OUTSIDE_A_CONTAINER: Naming = {
  qualifiedNameOf: origins.qualifiedNameOf,
  aliasesOf: () => [],
  classesNamed: () => [],
};

export function isAnnotationType(type: Nameable): type is AnnotationType {
  return 'annotationId' in type;
}

export function lastSegmentOf(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

/** Calls `compute` once for each object. */
export function memoize<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) known.set(key, (value = compute(key)));
    return value;
  };
}

// All catalogs share these names. Advice that tests arguments keeps its catalog, which must therefore stay small.
const simpleNameOf = memoize((type: Nameable) => lastSegmentOf(ownNameOf(type)));

/** Answers what the pointcuts of one container ask about types. */
export class Catalog {
  constructor(readonly naming: Naming = OUTSIDE_A_CONTAINER) {}

  keysOf(type: Class): readonly Class[] {
    return classInfo(type).keys;
  }

  annotationsOf(type: Class): readonly AnnotationUse[] {
    return classInfo(type).annotations;
  }

  readonly simpleNameOf: (type: Nameable) => string = simpleNameOf;

  /** Finding a class's file is slow, so patterns test the simple name first. */
  readonly segmentsOf: (type: Nameable) => readonly string[] = memoize((type) => {
    const name = ownNameOf(type);
    const hasFile = typeof type === 'function' && !name.includes('.');
    return (hasFile ? this.naming.qualifiedNameOf(type) : name).split('.');
  });
}

function ownNameOf(type: Nameable): string {
  return isAnnotationType(type) ? type.annotationName : String(origins.simpleNameOf(type));
}
