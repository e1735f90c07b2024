// @lazy-part binding
import type { Class, ProblemDraft, StandardSchema } from '@beanery/core';
import { mergeResults, type BeanInfo, type CheckResult } from '@beanery/core/spi';
import { classOf } from '@beanery/support';
import type { ResourceLoader } from '../../io/resource-loader';
import type { Environment } from '../environment';
import { Branch } from '../values/branch';
import { Binding, injectedMembersOf, isUndefinedField } from './binding';
import { checkUnknownKeys, type Claim } from './unknown-keys';
import { applySchema } from './validation';

/** What `@ConfigurationProperties` says. */
export interface Declaration {
  readonly prefix: string;
  readonly schema: StandardSchema | undefined;
}

export interface BindingServices {
  readonly environment: Environment;
  readonly resourceLoader: ResourceLoader;
}

/** Fills the bean's fields, and gives the problems that it met. */
export function bindBean(bean: object, declaration: Declaration, services: BindingServices): ProblemDraft[] {
  return bind(bean, declaration, services, true).problems;
}

/** Binds a throwaway instance of each class. One whose constructor takes arguments is checked when it is created. */
export function checkBindings(beans: readonly [BeanInfo, Declaration][], services: BindingServices): CheckResult {
  const problems: ProblemDraft[] = [];
  const warnings: ProblemDraft[] = [];
  const hints: ProblemDraft[] = [];
  const claims: Claim[] = [];
  for (const [{ name: bean, type, definition, constructed }, declaration] of beans) {
    const instance = trialInstanceOf(type!);
    if (instance === undefined) continue;
    const setByDefinition = [...definition.getPropertyValues()].map(({ name }) => name);
    // Whatever else fills in the real bean is missing from the trial one, and a schema would complain of that.
    const isComplete = constructed && injectedMembersOf(type!).length === 0 && setByDefinition.length === 0;
    const binding = bind(instance, declaration, services, isComplete);
    const location = definition.source?.location;
    for (const problem of binding.problems) problems.push({ ...problem, bean, location: problem.location ?? location });
    if (declaration.schema === undefined) {
      for (const [key, field] of binding.untyped) warnings.push({ ...untypedWarning(key, field), bean, location });
    }
    for (const { object, name, label, key } of constructed ? binding.unset : []) {
      if (!isUndefinedField(object, name) || setByDefinition.includes(name)) continue;
      hints.push({ ...unsetHint(key, label), bean, location });
    }
    const { fields, failedKeys } = binding;
    claims.push({ bean, className: type!.name, prefix: declaration.prefix, fields, failedKeys });
  }
  return mergeResults({ problems, warnings, hints }, checkUnknownKeys(services.environment, claims));
}

function bind(bean: object, { prefix, schema }: Declaration, services: BindingServices, validates: boolean): Binding {
  const { environment, resourceLoader } = services;
  const binding = new Binding(environment, { conversionService: environment.conversionService, resourceLoader });
  binding.bindFields(bean, new Branch(prefix, environment.layers()), { label: classOf(bean)!.name, schema });
  if (schema !== undefined && validates) applySchema(bean, prefix, schema, binding);
  return binding;
}

function trialInstanceOf(type: Class): object | undefined {
  if (type.length > 0) return undefined;
  try {
    return new (type as new () => object)();
  } catch {
    // It may want the arguments of an inherited constructor. A true problem shows when the bean is created.
    return undefined;
  }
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
