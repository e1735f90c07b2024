import type { Class } from '@beanery/core';
import { origins } from '@beanery/core/spi';
import { globalState } from '@beanery/support';
import type { ClassPath } from '../io/class-path';
import { isInstalled, PACKAGE_PREFIX } from '../io/packages';

/** Whose class it is, is a fact about the class and not about a context or a copy of Beanery. */
const libraryClasses = globalState('library-classes.v1', () => new WeakSet<Class>());

export function isLibraryClass(type: Class): boolean {
  return libraryClasses.has(type);
}

export function markAsLibraryClasses(classes: readonly Class[]): void {
  for (const type of classes) libraryClasses.add(type);
}

/** If the scan of `path` has found a library's classes, this marks them and puts its package on the class path. */
export function noteLibraryScan(path: string, classes: readonly Class[], classPath: ClassPath): void {
  const file = classes.length > 0 ? origins.fileOf(classes[0]) : undefined;
  if (file === undefined || !(path.startsWith(PACKAGE_PREFIX) || isInstalled(file))) return;
  markAsLibraryClasses(classes);
  classPath.addLibrary(() => file);
}

/** Puts the package of `type` on the class path, if it is an installed one. */
export function addPackageIfInstalled(type: Class, classPath: ClassPath): void {
  classPath.addLibrary(() => {
    const file = origins.fileOf(type);
    return file !== undefined && isInstalled(file) ? file : undefined;
  });
}
