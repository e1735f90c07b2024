import { DefaultConversionService, type ConversionService, type Converted, type ValueType } from '@beanery/core';
import { runSync } from '@beanery/core/spi';
import type { Procedure } from '@beanery/support';
import { activeProfilesIn, defaultProfilesIn } from './active-profiles';
import { describeProperties, type PropertyDescription } from './description';
import { configFilesOf, type ConfigFiles } from './files/config-files';
import { matchesProfiles, profileNames } from './profiles';
import { withBuiltInValue } from './sources/built-in-values';
import { canonicalKey } from './sources/keys';
import type { Layer } from './sources/layer';
import type { PropertySource } from './sources/property-source';
import { LayerGroup, MutablePropertySources } from './sources/property-sources';
import { secretSourcesOf, type SecretSources } from './sources/secret-sources';
import { argumentsLayer, tableLayer, variablesLayer, type PropertyTable } from './sources/standard-sources';
import { originAt } from './values/branch';
import { convertValue } from './values/convert';
import { startResolution, type RandomValues, type Resolution, type ResolutionOptions } from './values/resolution';
import { wantedFor } from './values/wanted';

/** What an {@link Environment} starts from. Of its sources, `properties` is the strongest. */
export interface EnvironmentOptions {
  readonly properties?: PropertyTable;
  /** A command line without the program: `--db.host=x` sets `db.host`. */
  readonly args?: readonly string[];
  /** Default: the parent's, or else `process.env`. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Overrules `beanery.profiles.active`. */
  readonly profiles?: readonly string[];
  /** Its sources come after this environment's own, and its active profiles are active here. */
  readonly parent?: Environment;
}

/** One entry of a context's `propertySources` option. */
export type PropertySourceEntry =
  PropertySource | ((environment: Environment) => PropertySource | PromiseLike<PropertySource>);

/** Given the context's {@link Environment} before it is initialised. */
export interface EnvironmentAware {
  setEnvironment(environment: Environment): void;
}

/** An application's properties and profiles. `db.poolSize`, `db.pool-size` and `DB_POOL_SIZE` are one key. */
export class Environment {
  readonly #options: EnvironmentOptions;
  readonly #secretSources: SecretSources<Environment> | undefined;
  #profiles: readonly string[];
  #defaultProfiles: readonly string[] = [];
  // These are made on first use, because every context has an environment and many never ask it anything.
  #sources: MutablePropertySources | undefined;
  #files: ConfigFiles | undefined;
  #conversionService: ConversionService | undefined;
  #ownRandomValues: RandomValues | undefined;
  /** The keys that gave a value, by their canonical spelling. */
  #used: Map<string, string> | undefined;

  readonly #fileGroup = new LayerGroup('files');
  readonly #searchEffort = { comparisons: 0 };
  readonly #undoings: (() => void)[] = [];
  /** @internal A placeholder configurer sets these. */
  placeholderRules: { readonly lenient?: boolean; readonly trimValues?: boolean; readonly nullValue?: string } = {};

  constructor(options: EnvironmentOptions = {}) {
    this.#options = options;
    // Only a context has this option, because only its refresh can call the functions.
    const { propertySources } = options as { propertySources?: readonly PropertySourceEntry[] };
    this.#secretSources = propertySources && secretSourcesOf(propertySources);
    this.#profiles = options.profiles === undefined ? [] : profileNames([options.profiles].flat());
  }

  /** Converts for `getProperty`, `@Value` and `@ConfigurationProperties`. */
  get conversionService(): ConversionService {
    return (
      this.#conversionService ??
      this.#options.parent?.conversionService ??
      (this.#conversionService = new DefaultConversionService())
    );
  }

  set conversionService(service: ConversionService) {
    this.#conversionService = service;
  }

  /** The value with its placeholders replaced; one that cannot be replaced is an error. A list is joined with commas. */
  getProperty(key: string): string | undefined;
  getProperty(key: string, fallback: string): string;
  /** An empty value counts as absent, unless `type` is `String` or a list. */
  getProperty<const V extends ValueType>(key: string, type: V): Converted<V> | undefined;
  getProperty<const V extends ValueType>(key: string, type: V, fallback: Converted<V>): Converted<V>;
  getProperty(key: string, type: ValueType | string = String, fallback?: unknown): unknown {
    if (typeof type === 'string') return this.getProperty(key, String, type);
    const wanted = wantedFor(type);
    if (wanted.shape === 'text' && !this.#mayHaveText(key)) return fallback;
    const resolution = this.resolution();
    return convertValue(resolution.read(key, wanted, fallback !== undefined), type, resolution, this) ?? fallback;
  }

  /** Works like {@link getProperty}, but an absent value is an error that names the nearest keys. */
  getRequiredProperty(key: string): string;
  getRequiredProperty<const V extends ValueType>(key: string, type: V): Converted<V>;
  getRequiredProperty(key: string, type: ValueType = String): unknown {
    const resolution = this.resolution({ lenient: false });
    return convertValue(resolution.require(key, wantedFor(type)), type, resolution, this);
  }

  /** Tells whether the key has a value, even an empty one, or a list. */
  containsProperty(key: string): boolean {
    const found = this.getOrigin(key) !== undefined;
    if (found) this.#noteUse(key);
    return found;
  }

  /** Tells where the key's value comes from: `app.yml:3`, `environment variable DB_HOST` or `argument --db.host`. */
  getOrigin(key: string): string | undefined {
    return originAt(key, withBuiltInValue(key, this.layers()));
  }

  /** Replaces each `${key}` and `${key:default}`, and leaves those that have no value as they are. */
  resolvePlaceholders(text: string): string {
    return this.resolution({ lenient: true }).texts([text])[0];
  }

  /** Works like {@link resolvePlaceholders}, but a placeholder that has no value is an error. */
  resolveRequiredPlaceholders(text: string): string {
    return this.resolution({ lenient: false }).texts([text])[0];
  }

  /**
   * Those of `beanery.profiles.include`, and then those set in code or else by `beanery.profiles.active`. The members of
   * a group follow it. The files of a later profile beat those of an earlier one.
   */
  getActiveProfiles(): string[] {
    const own = activeProfilesIn(this, this.#profiles);
    return [...new Set([...(this.#options.parent?.getActiveProfiles() ?? []), ...own])];
  }

  /** Chooses the profiles and swaps the profile files. Beans whose `@Profile` has been decided stay as they are. */
  setActiveProfiles(...profiles: string[]): void {
    this.#profiles = profileNames(profiles.flat());
    this.#updateFiles();
  }

  addActiveProfile(profile: string): void {
    this.setActiveProfiles(...this.getActiveProfiles(), profile);
  }

  /** They count while no profile is active: those set in code, or by `beanery.profiles.default`, or else `default`. */
  getDefaultProfiles(): string[] {
    return defaultProfilesIn(this, this.#defaultProfiles, this.#options.parent?.getDefaultProfiles() ?? ['default']);
  }

  setDefaultProfiles(...profiles: string[]): void {
    this.#defaultProfiles = profileNames(profiles.flat());
    this.#updateFiles();
  }

  /** Tells whether any of the expressions holds. Each is a name or a combination such as `prod & !(eu | us)`. */
  acceptsProfiles(...expressions: string[]): boolean {
    const profiles = this.profilesInEffect();
    const given = expressions.length === 0 ? [''] : expressions.flat();
    return given.map((expression) => matchesProfiles(expression, (name) => profiles.includes(name))).includes(true);
  }

  /** Gives the live list of sources. A change to it applies to every later lookup. */
  getPropertySources(): MutablePropertySources {
    if (this.#sources === undefined) {
      const { properties = {}, args = [] } = this.#options;
      const sources = new MutablePropertySources();
      sources.addLast(tableLayer('properties', properties, 'the properties option'));
      sources.addLast(argumentsLayer(args));
      sources.addLast(variablesLayer(this.variables));
      if (this.#secretSources !== undefined) sources.addLast(this.#secretSources.group);
      sources.addLast(this.#fileGroup);
      this.#sources = sources;
    }
    return this.#sources;
  }

  /** Each key with the value that counts, sorted. A variable appears only under a key that a source or a lookup names. */
  describe(): PropertyDescription[] {
    return describeProperties(this.layers(), this.usedKeys, this.#randomValues);
  }

  /** @internal */
  get variables(): Readonly<Record<string, string | undefined>> {
    return this.#options.env ?? this.#options.parent?.variables ?? process.env;
  }

  /** @internal */
  get files(): ConfigFiles {
    return (this.#files ??= configFilesOf(this, this.#fileGroup));
  }

  /** @internal */
  get hasReadFiles(): boolean {
    return this.#files !== undefined;
  }

  /** @internal The strongest comes first. */
  layers(): Layer[] {
    const lineage: Environment[] = [this];
    for (let parent = this.#options.parent; parent !== undefined; parent = parent.#options.parent) lineage.push(parent);
    return ([] as Layer[]).concat(
      ...lineage.map((environment) => environment.getPropertySources().layers()),
      ...lineage.map((environment) => environment.#files?.fallbackLayers ?? []),
    );
  }

  /** @internal Gives the layers without those of the parent. */
  ownLayers(): Layer[] {
    return [...this.getPropertySources().layers(), ...(this.#files?.fallbackLayers ?? [])];
  }

  /** @internal Calls the functions of the `propertySources` option, unless that has been done. */
  *loadPropertySources(): Procedure<void> {
    yield* this.#secretSources?.load(this, () => this.files.update()) ?? [];
  }

  /** @internal */
  resolution(options?: Partial<ResolutionOptions>): Resolution {
    return startResolution({
      layers: options?.layers ?? this.layers(),
      onFound: (key) => this.#noteUse(key),
      randomValues: this.#randomValues,
      searchEffort: this.#searchEffort,
      lenient: options?.lenient ?? this.placeholderRules.lenient,
      evaluate: options?.evaluate,
      partOf: options?.partOf,
      total: options?.total,
    });
  }

  /** @internal Gives the keys that a lookup has read, by their canonical spelling. */
  get usedKeys(): ReadonlyMap<string, string> {
    return this.#used ?? new Map();
  }

  /** @internal */
  profilesInEffect(): string[] {
    const active = this.getActiveProfiles();
    return active.length > 0 ? active : this.getDefaultProfiles();
  }

  /** @internal Notes how to take back what a bean has changed here, since the environment outlives the beans. */
  onReload(undo: () => void): void {
    this.#undoings.push(undo);
  }

  /** @internal */
  reload(): void {
    for (const undo of this.#undoings.splice(0).reverse()) undo();
    this.#secretSources?.reset();
  }

  /** A parent's property has the same random value in its children. */
  get #randomValues(): RandomValues {
    const { parent } = this.#options;
    return parent !== undefined ? parent.#randomValues : (this.#ownRandomValues ??= new Map());
  }

  /** Every context asks for a few settings that are rarely there, so that case must cost next to nothing. */
  #mayHaveText(key: string): boolean {
    return withBuiltInValue(key, this.layers()).some(
      (layer) => layer.setsValueAt(key) || (!layer.holdsVariables && layer.childrenOf(key) !== undefined),
    );
  }

  #noteUse(key: string): void {
    (this.#used ??= new Map()).set(canonicalKey(key), key);
  }

  #updateFiles(): void {
    if (this.#files === undefined) return;
    runSync(this.#files.update(), 'set the profiles before the context is refreshed, with the profiles option.');
  }
}
