import type { AnnotationType, Class, ClassAnnotator } from '@beanery/core';
import { annotate, asAnnotation, builtInAnnotation, markers, SourceSite } from '@beanery/core/spi';
import { isClass } from '@beanery/support';
import { assertClasses } from '../decorators/arguments';
import { COMPONENT_SCAN } from '../decorators/imports';
import { DefinitionSource, flattenSources, type Source } from './sources';

export const IMPORTED_SOURCE = builtInAnnotation<DefinitionSource>('ImportSource');

/** Registers these sources too: classes, which need no decorator, paths to scan, and what a library's functions return. */
export const Import: ((...sources: Source[]) => ClassAnnotator) & AnnotationType<readonly Class[]> = asAnnotation(
  (...given: Source[]): ClassAnnotator => {
    const unchecked = (given as unknown[]).flat(Infinity);
    if (unchecked.includes(undefined)) {
      assertClasses(
        '@Import',
        unchecked.map((source) => source && Object),
      );
    }
    const sources = flattenSources(given);
    const paths = sources.filter((source) => typeof source === 'string');
    return annotate(
      ['class'],
      { type: markers.import, attributes: sources.filter((source): source is Class => isClass(source)) },
      ...(paths.length > 0 ? [{ type: COMPONENT_SCAN, attributes: { paths, site: new SourceSite() } }] : []),
      ...sources.flatMap((source) =>
        source instanceof DefinitionSource ? [{ type: IMPORTED_SOURCE, attributes: source }] : [],
      ),
    );
  },
  markers.import,
);
