import type {
  BeanFactoryPostProcessor,
  ConfigurableListableBeanFactory,
  ProblemDraft,
  Properties,
} from '@beanery/core';
import { exceptionFor, runSync } from '@beanery/core/spi';
import { nearestNames, runAsync, type Procedure } from '@beanery/support';
import { Resource } from '../io/resource';
import type { ResourceLoader, ResourceLoaderAware } from '../io/resource-loader';
import type { Environment, EnvironmentAware } from './environment';
import type { ConfigFile } from './files/config-file';
import { readLayers } from './files/config-files';
import { configFilesAt, splitLocations } from './files/locations';
import { parseProperties } from './files/properties';
import { TableLayer, type Layer, type Setting } from './sources/layer';
import { LayerGroup } from './sources/property-sources';
import { tableLayer, type PropertyTable } from './sources/standard-sources';
import { provideYaml } from './yaml-library';

provideYaml();

/** What both configurers share: where their properties come from. */
export abstract class PropertyResourceConfigurer
  implements BeanFactoryPostProcessor, EnvironmentAware, ResourceLoaderAware
{
  /** One file, or several separated by commas. `optional:`, placeholders and wildcards work as in `@PropertySource`. */
  location: string | Resource | undefined = undefined;
  /** A later file beats an earlier one. */
  locations: readonly (string | Resource)[] = [];
  /** Weaker than the files, unless `localOverride` is set. Text is read as a .properties file. */
  properties: PropertyTable | string | undefined = undefined;
  localOverride = false;
  ignoreResourceNotFound = false;
  fileEncoding: string | undefined = undefined;
  order = Number.MAX_SAFE_INTEGER;

  #environment: Environment | undefined;
  #resourceLoader: ResourceLoader | undefined;

  setEnvironment(environment: Environment): void {
    this.#environment = environment;
  }

  setResourceLoader(resourceLoader: ResourceLoader): void {
    this.#resourceLoader = resourceLoader;
  }

  getOrder(): number {
    return this.order;
  }

  /** Returns a promise only when a location is an `http(s):` URL. */
  postProcessBeanFactory(beanFactory: ConfigurableListableBeanFactory): void | Promise<void> {
    const [environment, loader] = [this.#environment, this.#resourceLoader];
    if (environment === undefined || loader === undefined) {
      throw exceptionFor({
        code: 'wrong-state',
        message: `${this.constructor.name} has no environment to work in.`,
        fix: 'register it as a bean of an application context.',
      });
    }
    const files = this.#files(environment, loader);
    const work = this.#process(files, environment, beanFactory);
    const isLocal = files.every(({ resource }) => resource.getFile() !== undefined);
    return isLocal ? runSync(work, 'use refreshAsync.') : runAsync(work);
  }

  /** @internal `layers` are strongest first. */
  protected abstract apply(
    layers: readonly Layer[],
    environment: Environment,
    beanFactory: ConfigurableListableBeanFactory,
  ): void;

  #files(environment: Environment, loader: ResourceLoader): ConfigFile[] {
    const options = { optional: this.ignoreResourceNotFound, encoding: this.fileEncoding };
    return [this.location ?? [], this.locations].flat().flatMap((given) => {
      if (given instanceof Resource) return { ...options, resource: given };
      return splitLocations(given, ',').flatMap((location) =>
        configFilesAt(location, environment, (pattern) => loader.getResources(pattern), options),
      );
    });
  }

  *#process(
    files: readonly ConfigFile[],
    environment: Environment,
    factory: ConfigurableListableBeanFactory,
  ): Procedure<void> {
    const loaded = yield* readLayers(files, environment.profilesInEffect());
    const table = typeof this.properties === 'string' ? parseProperties(this.properties) : (this.properties ?? {});
    const local = tableLayer('properties', table, `the properties of a ${this.constructor.name}`);
    this.apply(this.localOverride ? [local, ...loaded] : [...loaded, local], environment, factory);
  }
}

/**
 * Adds its files and properties to the environment, as its weakest source; with `localOverride`, as its strongest.
 * Placeholders are replaced with or without this bean.
 */
export class PropertyPlaceholderConfigurer extends PropertyResourceConfigurer {
  /** Leaves a placeholder that has no value as it is written, throughout the context. */
  ignoreUnresolvablePlaceholders = false;
  /** Trims each injected text that had a placeholder, throughout the context. */
  trimValues = false;
  /** Injects `null` where placeholders give exactly this text, throughout the context. */
  nullValue: string | undefined = undefined;

  /** @internal */
  protected apply(layers: readonly Layer[], environment: Environment): void {
    const group = new LayerGroup(unusedSourceName('placeholders', environment));
    group.layers = layers;
    environment.getPropertySources()[this.localOverride ? 'addFirst' : 'addLast'](group);
    const { lenient, trimValues, nullValue } = environment.placeholderRules;
    environment.placeholderRules = {
      lenient: lenient || this.ignoreUnresolvablePlaceholders,
      trimValues: trimValues || this.trimValues,
      nullValue: nullValue ?? this.nullValue,
    };
    environment.onReload(() => {
      environment.getPropertySources().remove(group.name);
      environment.placeholderRules = {};
    });
  }
}

/** Sets properties of other beans from keys of the form `beanName.property`, over what their definitions say. */
export class PropertyOverrideConfigurer extends PropertyResourceConfigurer {
  /** Passes over keys that name no bean. */
  ignoreInvalidKeys = false;
  /** What ends the bean's name in a key. Change it for names that contain dots. */
  beanNameSeparator = '.';

  /** @internal */
  protected apply(layers: readonly Layer[], environment: Environment, factory: ConfigurableListableBeanFactory): void {
    // A definition gets a placeholder for the value, which so keeps its origin and is never taken for an expression.
    const name = unusedSourceName('overrides', environment);
    const overrides: Setting[] = [];
    const problems: ProblemDraft[] = [];
    for (const setting of layers.toReversed().flatMap((layer) => [...layer.settings()])) {
      const end = setting.key.indexOf(this.beanNameSeparator);
      const given = setting.key.slice(0, Math.max(0, end));
      const property = setting.key.slice(end + this.beanNameSeparator.length);
      const bean = [given, ...factory.getAliases(given)].find((known) => factory.containsBeanDefinition(known));
      if (bean === undefined || property === '') {
        if (!this.ignoreInvalidKeys) problems.push(this.#invalidKey(setting, given, factory));
        continue;
      }
      const key = `${name}.${setting.key}`;
      overrides.push({ ...setting, key, value: setting.value, path: undefined });
      factory.getBeanDefinition(bean).getPropertyValues().add(property, `\${${key}}`, { location: setting.origin });
    }
    if (problems.length > 0) throw exceptionFor(problems);
    environment.getPropertySources().addLast(new TableLayer(name, overrides));
    environment.onReload(() => environment.getPropertySources().remove(name));
  }

  #invalidKey({ key, origin }: Setting, bean: string, factory: ConfigurableListableBeanFactory): ProblemDraft {
    return {
      code: 'bad-override',
      message: `${key} does not name a property of a defined bean.`,
      location: origin,
      nearMisses: nearestNames(bean, factory.getBeanDefinitionNames()).map((name) => ({ name })),
      fix: `write the key as beanName${this.beanNameSeparator}property, or set ignoreInvalidKeys.`,
    };
  }
}

function unusedSourceName(stem: string, environment: Environment): string {
  let name = stem;
  for (let number = 2; environment.getPropertySources().contains(name); number++) name = `${stem}-${number}`;
  return name;
}

/** Reads files as the configurers do, and keeps what they hold. */
export class PropertiesCollector extends PropertyResourceConfigurer {
  collected: Properties = {};

  protected apply(layers: readonly Layer[]): void {
    const settings = layers.toReversed().flatMap((layer) => [...layer.settings()]);
    this.collected = Object.fromEntries(settings.map(({ key, value }) => [key, String(value ?? '')]));
  }
}
