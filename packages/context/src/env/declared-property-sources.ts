import type { Class } from '@beanery/core';
import { attributesOf, builtInAnnotation, classInfo, type SourceSite } from '@beanery/core/spi';
import type { Procedure } from '@beanery/support';
import type { DefaultResourceLoader } from '../io/resource-loader';
import type { Environment } from './environment';
import { readDeclaredFiles } from './files/declared-files';

/** How {@link PropertySource} reads its files. */
export interface PropertySourceOptions {
  /** This has the same effect as `optional:` before each location. */
  readonly ignoreResourceNotFound?: boolean;
  /** Default: UTF-8 or UTF-16, and for .properties and .env also Latin-1. */
  readonly encoding?: string;
  /** Makes the files the weakest source of all, which suits the defaults that a library ships. */
  readonly defaults?: boolean;
}

export interface Declaration extends PropertySourceOptions {
  readonly locations: readonly string[];
  readonly site: SourceSite;
}

export const PROPERTY_SOURCE = builtInAnnotation<Declaration>('PropertySource');

/** Adds the files that `type` and its superclasses declare, a superclass's first. Their problems are thrown together. */
export function* loadPropertySourcesOf(
  type: Class,
  environment: Environment,
  resourceLoader: Pick<DefaultResourceLoader, 'getResources'>,
): Procedure<void> {
  const declared = classInfo(type)
    .declarers.toReversed()
    .flatMap((owner) => attributesOf(classInfo(owner).ownAnnotations, PROPERTY_SOURCE))
    .flatMap((declaration) => declaration.locations.map((location) => ({ ...declaration, location })));

  if (declared.length > 0) yield* readDeclaredFiles(declared, environment, resourceLoader);
}
