// @lazy-part values
import { exceptionFor } from '@beanery/core/spi';
import { isThenable, messageOf, waitFor, type Procedure } from '@beanery/support';
import { MASK, maskValue } from '../secrets';
import type { Children } from './key-tree';
import { VARIABLE_NAME } from './keys';
import { Layer, VariableLayer, type Setting } from './layer';
import type { PropertySource } from './property-source';
import { assertPropertySource, LayerGroup } from './property-sources';
import { asLayer } from './standard-sources';

const JSON_EXCERPT = /"(?:\.{3})? is not valid JSON/;

type SourceSupplier<Argument> = (argument: Argument) => PropertySource | PromiseLike<PropertySource>;

export function secretSourcesOf<Argument>(
  given: readonly (PropertySource | SourceSupplier<Argument>)[],
): SecretSources<Argument> {
  return new SecretSources(given);
}

/** The sources of the `propertySources` option. An object counts at once, and a function when it has been called. */
export class SecretSources<Argument> {
  readonly group = new LayerGroup('propertySources');
  readonly #given: readonly (PropertySource | SourceSupplier<Argument>)[];
  /** There is one entry for each of the given sources, so the weakest comes first. */
  #layers: Layer[][] = [];
  #hasLoaded = false;

  constructor(given: readonly (PropertySource | SourceSupplier<Argument>)[]) {
    this.#given = given;
    this.reset();
  }

  /** Forgets what the functions gave, so that the next `load` calls them again. */
  reset(): void {
    this.#hasLoaded = false;
    this.#layers = this.#given.map((source) => (typeof source === 'function' ? [] : layersOf(source)));
    this.#publish();
  }

  /** Calls the functions in order, and `afterEach` once the result of one counts. A second call does nothing. */
  *load(argument: Argument, afterEach: () => Procedure<void>): Procedure<void> {
    if (this.#hasLoaded) return;
    this.#hasLoaded = true;
    for (const [index, supplier] of this.#given.entries()) {
      if (typeof supplier !== 'function') continue;
      const name = `propertySources[${index}]${supplier.name === '' ? '' : ` (${supplier.name})`}`;
      const result = asking(name, () => supplier(argument));
      const source = isThenable(result) ? yield* answerOf(name, result) : result;
      assertPropertySource(source, `The result of ${name}`);
      this.#layers[index] = layersOf(source);
      this.#publish();
      yield* afterEach();
    }
  }

  #publish(): void {
    this.group.layers = this.#layers.flat().reverse();
  }
}

/** The weaker layer comes first. Through it, a secret that is listed as `DB_PASSWORD` also sets `db.password`. */
function layersOf(source: PropertySource): Layer[] {
  const layer = new SecretLayer(source);
  const listed = asking(`"${source.name}"`, () => [...(source.getPropertyNames?.() ?? [])]);
  const names = new Set(listed.filter((name) => VARIABLE_NAME.test(name)));
  if (names.size === 0) return [layer];
  const get = (name: string): Setting | undefined => (names.has(name) ? layer.find(name) : undefined);
  return [new VariableLayer(source.name, { get, keys: () => names }), layer];
}

/** Makes the values of a source literal and masked, and names the source when it fails. */
class SecretLayer extends Layer {
  readonly #source: Layer;

  constructor(source: PropertySource) {
    assertPropertySource(source);
    super(source.name);
    this.#source = asLayer(source);
  }

  find(key: string): Setting | undefined {
    return this.#ask(() => {
      const setting = this.#source.find(key);
      return setting && asSecret(setting);
    });
  }

  childrenOf(key: string): Children | undefined {
    return this.#ask(() => this.#source.childrenOf(key));
  }

  settings(): Iterable<Setting> {
    return this.#ask(() => Array.from(this.#source.settings(), asSecret));
  }

  #ask<T>(question: () => T): T {
    return asking(`"${this.name}"`, question);
  }
}

function asSecret(setting: Setting): Setting {
  if (!isThenable(setting.value)) return { ...setting, literal: true, isSecret: true };
  setting.value.then(undefined, () => {});
  throw new Error('getProperty gives a promise; fetch the values in an async function that returns the source');
}

function asking<T>(name: string, question: () => T): T {
  try {
    return question();
  } catch (cause) {
    throw sourceFailed(name, cause);
  }
}

function answerOf<T>(name: string, promise: PromiseLike<T>): Procedure<T> {
  const answer = promise.then(undefined, (cause: unknown) => Promise.reject(sourceFailed(name, cause)));
  return waitFor(answer, `The property source ${name}`);
}

function sourceFailed(name: string, cause: unknown): Error {
  // `JSON.parse` quotes the text that it refuses, which here is a secret.
  const quotesAnswer = JSON_EXCERPT.test(messageOf(cause));
  const reason = quotesAnswer ? `${MASK} is not valid JSON` : maskValue(messageOf(cause)).replace(/\.$/, '');
  return exceptionFor({
    code: 'property-source-failed',
    message: `The property source ${name} failed: ${reason}.`,
    fix: 'check that the store behind it is up and lets this process in, or correct the source.',
    cause: quotesAnswer ? undefined : cause,
  });
}
