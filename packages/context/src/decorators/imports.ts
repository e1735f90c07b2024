import type { AnnotationType, Class, ClassAnnotator } from '@beanery/core';
import {
  annotate,
  asAnnotation,
  assertKnownOptions,
  bareOrCalled,
  builtInAnnotation,
  SourceSite,
  type DecoratorFunction,
} from '@beanery/core/spi';
import { isPlainObject } from '@beanery/support';

/**
 * Picks classes in a scan: those with an annotation, those that extend or implement a class or token,
 * those whose qualified name matches, or those that a function accepts.
 */
export type TypeFilter = AnnotationType | Class | RegExp | ((type: Class, qualifiedName: string) => boolean);

/** The options of {@link ComponentScan}. */
export interface ComponentScanOptions {
  /** Exported classes to take besides the components. They need no decorator. */
  readonly includeFilters?: readonly TypeFilter[];
  /** Classes to leave out, whatever includes them. */
  readonly excludeFilters?: readonly TypeFilter[];
  /** `false` takes only what `includeFilters` picks. */
  readonly useDefaultFilters?: boolean;
  /** Names the beans that do not name themselves. */
  readonly nameGenerator?: (type: Class, qualifiedName: string) => string;
}

export interface ScanDeclaration extends ComponentScanOptions {
  readonly paths: readonly string[];
  readonly site: SourceSite;
}

export const COMPONENT_SCAN = builtInAnnotation<ScanDeclaration>('ComponentScan');

const OPTIONS = ['includeFilters', 'excludeFilters', 'useDefaultFilters', 'nameGenerator'];

function componentScan(first?: string | readonly string[] | ComponentScanOptions, second = {}): DecoratorFunction {
  const [given = [], options] = isPlainObject(first) ? [[], first] : [first as string | string[] | undefined, second];
  assertKnownOptions('@ComponentScan', options, OPTIONS);
  const paths = [given].flat();
  const attributes = { ...options, paths: paths.length > 0 ? paths : ['.'], site: new SourceSite() };
  return annotate(['class'], { type: COMPONENT_SCAN, attributes });
}

/** Scans folders or globs for components. Without paths, it scans the folder of the file that it is written in. */
export const ComponentScan = asAnnotation(bareOrCalled(['class'], componentScan), COMPONENT_SCAN) as ClassAnnotator &
  AnnotationType<ComponentScanOptions & { readonly paths: readonly string[] }> &
  ((paths?: string | readonly string[], options?: ComponentScanOptions) => ClassAnnotator) &
  ((options: ComponentScanOptions) => ClassAnnotator);
