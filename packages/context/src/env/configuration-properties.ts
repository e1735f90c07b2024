import type {
  BeanDefinition,
  BeanPostProcessor,
  Class,
  ClassAnnotator,
  ProblemDraft,
  StandardSchema,
} from '@beanery/core';
import {
  annotate,
  builtInAnnotation,
  classInfo,
  exceptionFor,
  findRecord,
  findUse,
  markers,
  SourceSite,
  validateLoosely,
  withoutValue,
  type BeanInfo,
  type CheckResult,
  type Validation,
} from '@beanery/core/spi';
import { classOf, isObject, isPlainObject, messageOf } from '@beanery/support';
import type { ResourceLoader } from '../io/resource-loader';
import { Binding, fieldsOf, injectedMembersOf, isUndefinedField } from './binding/binding';
import { unknownKeyWarnings, type Claim } from './binding/unknown-keys';
import type { Environment } from './environment';
import { childKey, variableNamesOf } from './sources/keys';
import { Branch } from './values/branch';
import { isSchema, membersOfSchema } from './values/schema';
import { isBlank, TEXT } from './values/wanted';

interface Declaration {
  readonly prefix: string;
  readonly schema: StandardSchema | undefined;
}

const CONFIGURATION_PROPERTIES = builtInAnnotation<Declaration>('ConfigurationProperties', true);

/**
 * Makes the class a bean whose fields come from the keys under `prefix`. A field's initial value is its default and
 * gives its type, unless it has `@Typed`. `schema` validates the result, and its output is what the bean holds.
 */
export function ConfigurationProperties(prefix: string, schema?: StandardSchema): ClassAnnotator {
  if (typeof prefix !== 'string' || (schema !== undefined && !isSchema(schema))) {
    throw exceptionFor({
      code: 'misplaced-decorator',
      message: '@ConfigurationProperties takes a prefix and, optionally, a Standard Schema.',
      location: new SourceSite().location,
      fix: "write @ConfigurationProperties('db').",
    });
  }
  const declare = annotate(['class'], {
    type: CONFIGURATION_PROPERTIES,
    attributes: { prefix: prefix.replace(/\.$/, ''), schema },
  });
  return (type, context) => {
    declare(type, context);
    // Last, so that the name and options of a @Component beside it count.
    findRecord(type)!.annotations.push({ type: markers.component, attributes: {} });
  };
}

/** Binds the beans of `@ConfigurationProperties` classes, after their injection and before their init methods. */
export class ConfigurationPropertiesBinder implements BeanPostProcessor {
  readonly #environment: Environment;
  readonly #resourceLoader: ResourceLoader;

  constructor(environment: Environment, resourceLoader: ResourceLoader) {
    this.#environment = environment;
    this.#resourceLoader = resourceLoader;
  }

  appliesTo({ beanClass, targetType, factoryMethodName, instanceSupplier }: BeanDefinition): boolean {
    const isProduct = factoryMethodName !== undefined || instanceSupplier !== undefined;
    const type = targetType ?? (factoryMethodName === undefined ? beanClass : undefined);
    return type === undefined ? isProduct : declarationOf(type) !== undefined;
  }

  postProcessBeforeInitialization(bean: unknown, beanName: string): undefined {
    const type = classOf(bean);
    const declaration = type && declarationOf(type);
    if (declaration === undefined) return;
    const { problems } = this.#bind(bean as object, type!, declaration);
    if (problems.length > 0) throw exceptionFor(problems.map((problem) => ({ ...problem, bean: beanName })));
  }

  /** Binds a throwaway instance of each class. One whose constructor takes arguments is checked when it is created. */
  check(beans: readonly BeanInfo[]): CheckResult {
    const problems: ProblemDraft[] = [];
    const warnings: ProblemDraft[] = [];
    const hints: ProblemDraft[] = [];
    const claims: Claim[] = [];
    for (const { name: bean, type, definition, constructed } of beans) {
      const declaration = type && declarationOf(type);
      const instance = declaration && trialInstanceOf(type!);
      if (declaration === undefined || instance === undefined) continue;
      // What else fills the real bean in is not in the trial one, so a schema would miss it.
      const isComplete =
        constructed && injectedMembersOf(type!).length === 0 && [...definition.getPropertyValues()].length === 0;
      const binding = this.#bind(instance, type!, declaration, isComplete);
      const location = definition.source?.location;
      for (const problem of binding.problems)
        problems.push({ ...problem, bean, location: problem.location ?? location });
      if (declaration.schema === undefined) {
        for (const [key, field] of binding.untyped) warnings.push({ ...untypedWarning(key, field), bean, location });
      }
      const setByDefinition = [...definition.getPropertyValues()].map(({ name }) => name);
      for (const { object, name, label, key } of constructed ? binding.unset : []) {
        if (!isUndefinedField(object, name) || setByDefinition.includes(name)) continue;
        hints.push({ ...unsetHint(key, label), bean, location });
      }
      const { fields, failedKeys } = binding;
      claims.push({ bean, className: type!.name, prefix: declaration.prefix, fields, failedKeys });
    }
    return { problems, warnings: [...warnings, ...unknownKeyWarnings(this.#environment, claims)], hints };
  }

  #bind(bean: object, type: Class, { prefix, schema }: Declaration, validates = true): Binding {
    const { conversionService } = this.#environment;
    const binding = new Binding(this.#environment, { conversionService, resourceLoader: this.#resourceLoader });
    binding.bindFields(bean, new Branch(prefix, this.#environment.layers()), { label: type.name, schema });
    if (schema !== undefined && validates) this.#validate(bean, type, prefix, schema, binding);
    return binding;
  }

  #validate(bean: object, type: Class, prefix: string, schema: StandardSchema, binding: Binding): void {
    const values = fieldsOf(bean).map((name): [string, unknown] => [name, Reflect.get(bean, name)]);
    const result = validate(schema, Object.fromEntries(values.filter(([, value]) => value !== undefined)));
    if (result === undefined) {
      const fix = 'move the asynchronous check to a @PostConstruct method.';
      binding.problems.push({ code: 'invalid-configuration', message: `The schema of ${type.name} is async.`, fix });
      return;
    }
    if (result.issues.length === 0) adopt(bean, result.value);
    for (const issue of result.issues) {
      // A field whose value could not be converted has been reported, and holds its default.
      const field = issue.path.reduce(pathTo, type.name);
      if (!binding.failed.has(field)) binding.problems.push(this.#problemFor(issue, field, prefix, binding));
    }
  }

  #problemFor(
    { path, message, value }: Validation['issues'][number],
    field: string,
    prefix: string,
    binding: Binding,
  ): ProblemDraft {
    const key = path.reduce(pathTo, prefix);
    const resolution = this.#environment.resolution({ lenient: true });
    const isSet = !isObject(value) && resolution.read(key, TEXT) !== undefined;
    if (isSet && value === undefined && !isBlank(resolution.read(key, TEXT))) {
      return {
        code: 'invalid-configuration',
        message: `${field}: ${key} is set, but there is no such field to take it, and the schema needs one.`,
        fix: 'give the field an initial value or @Typed; a declaration alone may leave no trace at run time.',
      };
    }
    const subject = isSet
      ? `${resolution.describe(value ?? '')} is invalid`
      : isObject(value)
        ? `The value of ${key} is invalid`
        : `No value is set for ${key}${value === undefined ? '' : ', and its default is invalid'}`;
    return {
      code: 'invalid-configuration',
      message: `${field}: ${subject}: ${(isSet ? resolution : binding).inputs.redact(message)}.`,
      fix: isSet || isObject(value) ? 'correct the value.' : `set it in a file, or with ${variableNamesOf(key)[0]}.`,
    };
  }
}

function declarationOf(type: Class): Declaration | undefined {
  return findUse(classInfo(type).annotations, CONFIGURATION_PROPERTIES)?.attributes;
}

/** An error that a transform throws becomes an issue, so that it is reported with its key and without its secrets. */
function validate(schema: StandardSchema, input: object): Validation | undefined {
  try {
    return validateLoosely(schema, input);
  } catch (error) {
    const { path, value } = placeOfError(schema, input);
    return { issues: [{ path, value, message: withoutValue(messageOf(error), value) }] };
  }
}

/** A thrown error has no path, so each member's own schema is tried until one throws. */
function placeOfError(schema: unknown, input: unknown): { path: PropertyKey[]; value: unknown } {
  for (const [name, member] of isObject(input) ? Object.entries(membersOfSchema(schema)) : []) {
    const value: unknown = Reflect.get(input as object, name);
    try {
      if (isSchema(member)) validateLoosely(member, value);
    } catch {
      const inner = placeOfError(member, value);
      return { ...inner, path: [name, ...inner.path] };
    }
  }
  return { path: [], value: input };
}

function trialInstanceOf(type: Class): object | undefined {
  if (type.length > 0) return undefined;
  try {
    return new (type as new () => object)();
  } catch {
    // It may want the arguments of an inherited constructor. A true fault shows when the bean is created.
    return undefined;
  }
}

function pathTo(parent: string, step: PropertyKey): string {
  return childKey(parent, typeof step === 'number' ? `[${step}]` : String(step));
}

/** Takes a schema's defaults and transforms over. Its output is plain, so instances are kept and filled in. */
function adopt(target: object, output: unknown): void {
  for (const [name, value] of isObject(output) ? Object.entries(output) : []) {
    const current: unknown = Reflect.get(target, name);
    const isInstance =
      classOf(current) !== undefined && (Array.isArray(current) ? isSameList(current, value) : isPlainObject(value));
    if (isInstance) adopt(current as object, value);
    else if (current !== value) Reflect.set(target, name, value);
  }
}

function isSameList(current: readonly unknown[], value: unknown): boolean {
  return Array.isArray(value) && value.length === current.length && current.some((element) => classOf(element));
}

function untypedWarning(key: string, field: string): ProblemDraft {
  return {
    code: 'untyped-value',
    message: `${field} has no type, so the number or boolean in ${key} stays text.`,
    fix: 'give the field an initial value, or @Typed(Number), @Typed([Number]) or the like; @Typed(String) keeps the text.',
  };
}

function unsetHint(key: string, field: string): ProblemDraft {
  return {
    code: 'undefined-field',
    message: `${field} is undefined: no value is set for ${key}, and the field has no default.`,
    fix: `set ${key}, or give the field an initial value (null will do), or describe it in a schema.`,
  };
}
