import { BeansException, DefaultConversionService } from '@beanery/core';
import type { ConversionService, Converted, ValueType } from '@beanery/core';
import { runSync } from '@beanery/core/spi';
import { ConfigFiles } from './files/config-files';
import { ACTIVE_PROFILES_KEYS, DEFAULT_PROFILES_KEYS, matchesProfiles, profileNames } from './profiles';
import { looksSecret, MASK, maskValue } from './secrets';
import { canonicalKey } from './sources/keys';
import type { Layer, Setting } from './sources/layer';
import { MutablePropertySources } from './sources/property-sources';
import { argumentsLayer, tableLayer, variablesLayer, type PropertyTable } from './sources/standard-sources';
import { Branch, isReplacedElement } from './values/branch';
import { convertValue } from './values/convert';
import { Expansion } from './values/expansion';
import { NearKeys } from './values/near-keys';
import { asText, Resolution, type ResolutionOptions } from './values/resolution';
import { TEXT, wantedFor } from './values/wanted';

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

/** One key of {@link Environment.describe}. */
export interface PropertyDescription {
  readonly key: string;
  /** With its placeholders replaced and its secrets masked. */
  readonly value: string;
  readonly origin: string;
}

/** Given the context's {@link Environment} before it is initialised. */
export interface EnvironmentAware {
  setEnvironment(environment: Environment): void;
}

/** An application's properties and profiles. `db.poolSize`, `db.pool-size` and `DB_POOL_SIZE` are one key. */
export class Environment {
  readonly #options: EnvironmentOptions;
  #profiles: readonly string[];
  #defaultProfiles: readonly string[] = [];
  // Made on first use: every context has an environment, and many never ask it anything.
  #sources: MutablePropertySources | undefined;
  #files: ConfigFiles | undefined;
  #conversionService: ConversionService | undefined;
  #nearKeys: NearKeys | undefined;
  /** The keys that gave a value, by their canonical spelling. */
  #used: Map<string, string> | undefined;

  readonly #undoings: (() => void)[] = [];
  /** @internal Set by a placeholder configurer. */
  placeholderRules: { readonly lenient?: boolean; readonly trimValues?: boolean; readonly nullValue?: string } = {};

  constructor(options: EnvironmentOptions = {}) {
    this.#options = options;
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
    const resolution = this.resolution();
    return convertValue(resolution.read(key, wantedFor(type)), type, resolution, this) ?? fallback;
  }

  /** As {@link getProperty}, but an absent value is an error that names the nearest keys. */
  getRequiredProperty(key: string): string;
  getRequiredProperty<const V extends ValueType>(key: string, type: V): Converted<V>;
  getRequiredProperty(key: string, type: ValueType = String): unknown {
    const resolution = this.resolution({ lenient: false });
    return convertValue(resolution.require(key, wantedFor(type)), type, resolution, this);
  }

  /** Whether the key has a value, even an empty one, or a list. */
  containsProperty(key: string): boolean {
    const found = this.getOrigin(key) !== undefined;
    if (found) this.#noteUse(key);
    return found;
  }

  /** Where the key's value comes from: `app.yml:3`, `environment variable DB_HOST` or `argument --db.host`. */
  getOrigin(key: string): string | undefined {
    const branch = new Branch(key, this.layers());
    return (branch.elements(false)?.[0].firstSetting() ?? branch.setting())?.origin;
  }

  /** Replaces each `${key}` and `${key:default}`, and leaves those that have no value as they are. */
  resolvePlaceholders(text: string): string {
    return this.resolution({ lenient: true }).texts([text])[0];
  }

  /** As {@link resolvePlaceholders}, but placeholders that have no value are an error. */
  resolveRequiredPlaceholders(text: string): string {
    return this.resolution({ lenient: false }).texts([text])[0];
  }

  /** Those set in code, or else by `beanery.profiles.active`. The files of a later one beat those of an earlier one. */
  getActiveProfiles(): string[] {
    const own = this.#profiles.length > 0 ? this.#profiles : this.#profilesAt(ACTIVE_PROFILES_KEYS);
    return [...new Set([...(this.#options.parent?.getActiveProfiles() ?? []), ...own])];
  }

  /** Also swaps the profile files of those already read. Beans whose `@Profile` has been decided stay as they are. */
  setActiveProfiles(...profiles: string[]): void {
    this.#profiles = profileNames(profiles.flat());
    this.#updateFiles();
  }

  addActiveProfile(profile: string): void {
    this.setActiveProfiles(...this.getActiveProfiles(), profile);
  }

  /** They count while no profile is active: those set in code, or by `beanery.profiles.default`, or else `default`. */
  getDefaultProfiles(): string[] {
    const own = this.#defaultProfiles.length > 0 ? this.#defaultProfiles : this.#profilesAt(DEFAULT_PROFILES_KEYS);
    return own.length > 0 ? [...own] : (this.#options.parent?.getDefaultProfiles() ?? ['default']);
  }

  setDefaultProfiles(...profiles: string[]): void {
    this.#defaultProfiles = profileNames(profiles.flat());
    this.#updateFiles();
  }

  /** Whether any of the expressions holds. Each is a name or a combination such as `prod & !(eu | us)`. */
  acceptsProfiles(...expressions: string[]): boolean {
    const profiles = this.profilesInEffect();
    const given = expressions.length === 0 ? [''] : expressions.flat();
    return given.map((expression) => matchesProfiles(expression, (name) => profiles.includes(name))).includes(true);
  }

  /** The live list: changes to it apply to every later lookup. */
  getPropertySources(): MutablePropertySources {
    if (this.#sources === undefined) {
      const { properties = {}, args = [] } = this.#options;
      const sources = new MutablePropertySources();
      sources.addLast(tableLayer('properties', properties, 'the properties option'));
      sources.addLast(argumentsLayer(args));
      sources.addLast(variablesLayer(this.variables));
      sources.addLast(this.files.group);
      this.#sources = sources;
    }
    return this.#sources;
  }

  /** Each key with the value that counts, sorted. A variable appears only under a key that a source or a lookup names. */
  describe(): PropertyDescription[] {
    const layers = this.layers();
    const keys = new Map<string, string>();
    const used = new Set([...this.usedKeys.values()].map((key) => new Branch(key, layers).setting()?.origin));
    for (const layer of layers.filter((layer) => layer.isFile || !layer.holdsVariables)) {
      for (const { key, origin } of layer.settings()) {
        const isListedByItsKey = layer.holdsVariables && used.has(origin);
        if (!isListedByItsKey && !isReplacedElement(key, layer, layers)) keys.set(canonicalKey(key), key);
      }
    }
    const total = Expansion.ofManyValues();
    const descriptions = [...new Map([...this.usedKeys, ...keys]).values()].sort().flatMap((key) => {
      const setting = new Branch(key, layers).setting();
      if (setting === undefined) return [];
      return { key, value: shownValue(key, setting, layers, total), origin: setting.origin };
    });
    // Last, so that no time goes into it when a limit is exceeded.
    return descriptions.map((description) => ({ ...description, value: maskValue(description.value) }));
  }

  /** @internal */
  get variables(): Readonly<Record<string, string | undefined>> {
    return this.#options.env ?? this.#options.parent?.variables ?? process.env;
  }

  /** @internal */
  get files(): ConfigFiles {
    return (this.#files ??= new ConfigFiles(() => this.profilesInEffect()));
  }

  /** @internal Strongest first. */
  layers(): Layer[] {
    return [...this.getPropertySources().layers(), ...(this.#options.parent?.layers() ?? [])];
  }

  /** @internal */
  resolution(options?: Partial<ResolutionOptions>): Resolution {
    return new Resolution({
      layers: options?.layers ?? this.layers(),
      onFound: (key) => this.#noteUse(key),
      nearKeys: (this.#nearKeys ??= new NearKeys()),
      lenient: options?.lenient ?? this.placeholderRules.lenient,
      evaluate: options?.evaluate,
      partOf: options?.partOf,
      total: options?.total,
    });
  }

  /** @internal The keys that a lookup has read, by their canonical spelling. */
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
  }

  #noteUse(key: string): void {
    (this.#used ??= new Map()).set(canonicalKey(key), key);
  }

  /** Of `keys`, the one in the strongest source counts. */
  #profilesAt(keys: readonly string[]): string[] {
    const setIn = (layer: Layer): string[] => keys.filter((key) => layer.find(key) ?? layer.find(`${key}[0]`));
    const [key = keys[0]] = this.layers().flatMap(setIn);
    const names = this.resolution().read(key, wantedFor(Array));
    return names === undefined ? [] : profileNames([names as string].flat(), this.getOrigin(key));
  }

  #updateFiles(): void {
    if (this.#files === undefined) return;
    runSync(this.#files.update(), 'set the profiles before the context is refreshed, with the profiles option.');
  }
}

function shownValue(key: string, setting: Setting, layers: readonly Layer[], total: Expansion): string {
  if (looksSecret(key)) return MASK;
  const resolution = new Resolution({ layers, onFound: () => {}, lenient: true, total });
  let value: unknown;
  try {
    value = resolution.read(key, TEXT);
  } catch (error) {
    // A faulty value is reported where it is used; a description shows it as written.
    if (!(error instanceof BeansException) || error.problems[0].code === 'limit-exceeded') throw error;
    value = setting.value;
  }
  return resolution.isSecret ? MASK : asText(value);
}
