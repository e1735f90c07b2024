import type { Class, ConversionService, ProblemDraft, ValueType } from '@beanery/core';
import { classInfo, findRecord, markers, type PreparedValue, type ValueResolver } from '@beanery/core/spi';
import type { PlaceholderExpression } from '@beanery/expression/spi';
import { memberNameText } from '@beanery/support';
import type { ResourceLoader } from '../io/resource-loader';
import type { Environment } from './environment';
import { parseEmbedded, reportingFaults } from './expressions';
import { convertValue } from './values/convert';
import type { Resolution } from './values/resolution';
import { embeddedIn, parseTemplate, type Embedded, type Template } from './values/template';
import { TEXT, wantedFor } from './values/wanted';

const NO_BEANS: readonly string[] = [];
const DOTTED_KEY = /^[A-Za-z][\w-]{0,100}(?:\.[\w-]{1,100}|\[\d{1,9}\]){1,50}$/;
const BUILT_IN_NAMES = ['environment', 'systemProperties', 'systemEnvironment'];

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
    const template = parseTemplate(text, 'expressions');
    const expressions = new Map(
      embeddedIn(template).map((part) => [part, reportingFaults(() => parseEmbedded(part.code))]),
    );
    const beanNames = [...new Set([...expressions.values()].flatMap((parsed) => beanNamesOf(parsed, isBean)))];
    // Validation cannot evaluate what needs beans, but it can find the missing values.
    if (beanNames.length > 0) this.#checkPlaceholders(template, expressions);
    return {
      beanNames,
      get: (type, beans) => {
        const beansByName = new Map(beanNames.map((name, index) => [name, beans[index]]));
        const resolution: Resolution = this.#environment.resolution({
          evaluate: (part) => this.#evaluate(expressions.get(part)!, beansByName, resolution),
        });
        let value = resolution.expand(template, wantedFor(type));
        if (typeof value === 'string' && text.includes('${')) {
          const { trimValues, nullValue } = this.#environment.placeholderRules;
          if (trimValues) value = value.trim();
          if (value === nullValue) return null;
        }
        return type === undefined ? value : convertValue(value, type, resolution, this, owner);
      },
    };
  }

  convert(value: unknown, type: ValueType, owner?: Class): unknown {
    if (type === String && typeof value === 'string') return value;
    return convertValue(value, type, this.#environment.resolution({ layers: [] }), this, owner);
  }

  /** Warns of each `@Value('a.key')` that injects the name of a property that is set, and not its value. */
  bareKeyWarnings(): ProblemDraft[] {
    return [...this.#bareKeys].flatMap(([owner, texts]) =>
      [...texts].flatMap((key) => {
        const origin = this.#environment.getOrigin(key);
        if (origin === undefined) return [];
        const use = classInfo(owner)
          .annotatedMembers(markers.value)
          .find(({ attributes }) => attributes.text === key);
        const place = use === undefined ? owner.name : `${owner.name}.${memberNameText(use.member.name)}`;
        return {
          code: 'missing-placeholder',
          message: `${place}: @Value('${key}') injects the text "${key}", and not the value of that key (from ${origin}).`,
          location: (use?.member ?? findRecord(owner))?.site?.location,
          fix: `write @Value('\${${key}}'), or @Value("#{'${key}'}") if the text itself is meant.`,
        };
      }),
    );
  }

  #checkPlaceholders(template: Template, expressions: ReadonlyMap<Embedded, PlaceholderExpression>): void {
    const resolution: Resolution = this.#environment.resolution({
      evaluate: (part) => resolution.texts(expressions.get(part)!.placeholders),
    });
    resolution.expand(template, TEXT);
  }

  #evaluate(expression: PlaceholderExpression, beans: ReadonlyMap<string, unknown>, resolution: Resolution): unknown {
    const { placeholders, rootNames } = expression;
    const texts = resolution.texts(placeholders);
    const valueOfName = (name: string): unknown => {
      if (beans.has(name)) return beans.get(name);
      if (name !== 'systemEnvironment') return new EnvironmentView(this.#environment, resolution);
      const variables = { ...this.#environment.variables };
      for (const [key, value] of Object.entries(variables)) {
        if (expression.text.includes(key)) resolution.inputs.note(key, value);
      }
      return variables;
    };
    return reportingFaults(
      () =>
        expression.evaluate({
          root: Object.fromEntries(rootNames.map((name) => [name, valueOfName(name)])),
          beans: (name) => beans.get(name),
          placeholder: (source) => texts[placeholders.indexOf(source)],
        }),
      resolution.inputs,
    );
  }
}

/** A bare name that is nothing else counts as a bean, so that validation reports it as a missing one. */
function beanNamesOf({ beanNames, rootNames }: PlaceholderExpression, isBean: (name: string) => boolean): string[] {
  return [...beanNames, ...rootNames.filter((name) => !BUILT_IN_NAMES.includes(name) || isOwnBean(name, isBean))];
}

/** The context registers its environment as a bean too, but an expression gets the view that cannot change it. */
function isOwnBean(name: string, isBean: (name: string) => boolean): boolean {
  return name !== 'environment' && isBean(name);
}

/** What an expression sees as `environment`, and as `systemProperties`, since Node.js has none of its own. */
class EnvironmentView {
  readonly #environment: Environment;
  readonly #resolution: Resolution;

  constructor(environment: Environment, resolution: Resolution) {
    this.#environment = environment;
    this.#resolution = resolution;
  }

  getProperty(key: string, fallback?: unknown): unknown {
    return this.#resolution.read(key, TEXT) ?? fallback;
  }

  getRequiredProperty(key: string): unknown {
    return this.#resolution.require(key, TEXT);
  }

  containsProperty(key: string): boolean {
    return this.#environment.containsProperty(key);
  }

  getActiveProfiles(): string[] {
    return this.#environment.getActiveProfiles();
  }

  getDefaultProfiles(): string[] {
    return this.#environment.getDefaultProfiles();
  }

  acceptsProfiles(...expressions: string[]): boolean {
    return this.#environment.acceptsProfiles(...expressions);
  }
}
