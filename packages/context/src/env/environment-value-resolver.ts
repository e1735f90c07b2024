import type { Class, ConversionService, ProblemDraft, ValueType } from '@beanery/core';
import type { PreparedValue, ValueResolver } from '@beanery/core/spi';
import type { ResourceLoader } from '../io/resource-loader';
import type { Environment } from './environment';
import { bareKeyWarning, prepareTemplate } from './prepared-values';
import { convertValue } from './values/convert';

const NO_BEANS: readonly string[] = [];
const DOTTED_KEY = /^[A-Za-z][\w-]{0,100}(?:\.[\w-]{1,100}|\[\d{1,9}\]){1,50}$/;

/** Gives `@Value` and XML their placeholders, expressions and resources. */
export class EnvironmentValueResolver implements ValueResolver {
  readonly #environment: Environment;
  /** The texts of `@Value` that look like a key and have no placeholder, by the class that declares them. */
  readonly #bareKeys = new Map<Class, Set<string>>();

  constructor(
    environment: Environment,
    readonly resourceLoader: ResourceLoader,
  ) {
    this.#environment = environment;
  }

  get conversionService(): ConversionService {
    return this.#environment.conversionService;
  }

  resolveText(text: string): string {
    return text.includes('${') ? this.#environment.resolution().texts([text])[0] : text;
  }

  prepare(text: string, isBean: (name: string) => boolean, owner?: Class): PreparedValue {
    if (!text.includes('{')) {
      if (owner !== undefined && DOTTED_KEY.test(text))
        this.#bareKeys.set(owner, (this.#bareKeys.get(owner) ?? new Set<string>()).add(text));
      return { beanNames: NO_BEANS, get: (type) => (type === undefined ? text : this.convert(text, type, owner)) };
    }
    return prepareTemplate(text, isBean, owner, this.#environment, this);
  }

  convert(value: unknown, type: ValueType, owner?: Class): unknown {
    if (type === String && typeof value === 'string') return value;
    return convertValue(value, type, this.#environment.resolution({ layers: [] }), this, owner);
  }

  /** Warns of each `@Value('a.key')` that injects the name of a property that is set, and not its value. */
  bareKeyWarnings(): ProblemDraft[] {
    return [...this.#bareKeys].flatMap(([owner, keys]) =>
      [...keys].flatMap((key) => bareKeyWarning(key, owner, this.#environment) ?? []),
    );
  }
}
