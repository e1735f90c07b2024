// @lazy-part values
import type { Class, ProblemDraft } from '@beanery/core';
import { classInfo, findRecord, markers, type PreparedValue } from '@beanery/core/spi';
import type { PlaceholderExpression } from '@beanery/expression/spi';
import { memberNameText } from '@beanery/support';
import type { Environment } from './environment';
import { parseEmbedded, reportingProblems } from './expressions';
import { convertValue, type Converters } from './values/convert';
import type { Resolution } from './values/resolution';
import { embeddedIn, parseTemplate, type Embedded, type Template } from './values/template';
import { TEXT, wantedFor } from './values/wanted';

const BUILT_IN_NAMES = ['environment', 'systemProperties', 'systemEnvironment'];

/** Parses the text of a `@Value` or of an XML attribute that may hold placeholders and expressions. */
export function prepareTemplate(
  text: string,
  isBean: (name: string) => boolean,
  owner: Class | undefined,
  environment: Environment,
  converters: Converters,
): PreparedValue {
  const template = parseTemplate(text, 'expressions');
  const expressions = new Map(
    embeddedIn(template).map((part) => [part, reportingProblems(() => parseEmbedded(part.code))]),
  );
  const beanNames = [...new Set([...expressions.values()].flatMap((parsed) => beanNamesOf(parsed, isBean)))];
  // Validation cannot evaluate what needs beans, but it can find the missing values.
  if (beanNames.length > 0) checkPlaceholders(environment, template, expressions);
  return {
    beanNames,
    varies: text.includes('${random.'),
    get: (type, beans) => {
      const beansByName = new Map(beanNames.map((name, index) => [name, beans[index]]));
      const resolution: Resolution = environment.resolution({
        evaluate: (part) => evaluate(environment, expressions.get(part)!, beansByName, resolution),
      });
      let value = resolution.expand(template, wantedFor(type));
      if (typeof value === 'string' && text.includes('${')) {
        const { trimValues, nullValue } = environment.placeholderRules;
        if (trimValues) value = value.trim();
        if (value === nullValue) return null;
      }
      return type === undefined ? value : convertValue(value, type, resolution, converters, owner);
    },
  };
}

/** Gives the warning for `@Value('a.key')` in the class `owner`, if that key is set. */
export function bareKeyWarning(key: string, owner: Class, environment: Environment): ProblemDraft | undefined {
  const origin = environment.getOrigin(key);
  if (origin === undefined) return undefined;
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
}

function checkPlaceholders(
  environment: Environment,
  template: Template,
  expressions: ReadonlyMap<Embedded, PlaceholderExpression>,
): void {
  const resolution: Resolution = environment.resolution({
    evaluate: (part) => resolution.texts(expressions.get(part)!.placeholders),
  });
  resolution.expand(template, TEXT);
}

function evaluate(
  environment: Environment,
  expression: PlaceholderExpression,
  beans: ReadonlyMap<string, unknown>,
  resolution: Resolution,
): unknown {
  const { placeholders, rootNames } = expression;
  const texts = resolution.texts(placeholders);
  const valueOfName = (name: string): unknown => {
    if (beans.has(name)) return beans.get(name);
    if (name !== 'systemEnvironment') return new EnvironmentView(environment, resolution);
    const variables = { ...environment.variables };
    for (const [key, value] of Object.entries(variables)) {
      if (expression.text.includes(key)) resolution.inputs.note(key, value);
    }
    return variables;
  };
  return reportingProblems(
    () =>
      expression.evaluate({
        root: Object.fromEntries(rootNames.map((name) => [name, valueOfName(name)])),
        beans: (name) => beans.get(name),
        placeholder: (source) => texts[placeholders.indexOf(source)],
      }),
    resolution.inputs,
  );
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
