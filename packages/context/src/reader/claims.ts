import type { Class, KeyReference } from '@beanery/core';
import { classInfo, findUse, markers } from '@beanery/core/spi';

/** The classes that one scan or one import has brought in. */
export interface Claim {
  /** The class that declares the scan or import. It is `undefined` for a source of the context itself. */
  readonly by: Class | undefined;
  /** A class that is `given` to the context as a source is public, whichever scan finds it. */
  readonly kind: 'scan' | 'import' | 'given';
  readonly classes: readonly Class[];
  /** The path of a scan of files, as it was written, and the file that it was written in. */
  readonly scan?: { readonly path: string; readonly callerFile: string | undefined };
}

/** Gives `undefined` for a class that is no module. */
export function exportsOf(type: Class): readonly KeyReference[] | undefined {
  const attributes: unknown = findUse(classInfo(type).ownAnnotations, markers.configuration)?.attributes;
  return (attributes as { exports?: readonly KeyReference[] } | undefined)?.exports;
}
