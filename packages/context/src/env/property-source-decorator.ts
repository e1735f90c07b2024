import type { Class, ClassAnnotator } from '@beanery/core';
import { annotate, attributesOf, builtInAnnotation, classInfo, exceptionFor, SourceSite } from '@beanery/core/spi';
import type { Procedure } from '@beanery/support';
import type { DefaultResourceLoader } from '../io/resource-loader';
import type { Environment } from './environment';
import { readDeclaredFiles } from './files/declared-files';
import type { PropertySource as Source } from './sources/property-source';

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

/** A named set of properties. Implement it to add a vault or a database, and add it to `getPropertySources()`. */
export type PropertySource = Source;

/**
 * Adds .properties, YAML, JSON or .env files to the environment, each with its sibling for every active profile:
 * `app.yml` brings `app-prod.yml`. A later file beats an earlier one. A location may hold placeholders and wildcards,
 * and starts with `optional:` if the file need not exist.
 */
export function PropertySource(location: string | readonly string[], options?: PropertySourceOptions): ClassAnnotator {
  const site = new SourceSite();
  const locations = [location].flat();
  if (!locations.every((given) => typeof given === 'string' && given.trim() !== '')) {
    const fix = "give it a location: @PropertySource('./app.yml').";
    throw exceptionFor({
      code: 'bad-location',
      message: '@PropertySource names no file.',
      location: site.location,
      fix,
    });
  }
  return annotate(['class'], { type: PROPERTY_SOURCE, attributes: { ...options, locations, site } });
}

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
