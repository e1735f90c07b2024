import type { ClassAnnotator } from '@beanery/core';
import { annotate, exceptionFor, SourceSite } from '@beanery/core/spi';
import { PROPERTY_SOURCE, type PropertySourceOptions } from './declared-property-sources';
import type { PropertySource as Source } from './sources/property-source';
import { provideYaml } from './yaml-library';

provideYaml();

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
