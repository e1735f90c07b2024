import type { AnnotationUse } from '@beanery/core';
import { attributesOf, exceptionFor, findUse } from '@beanery/core/spi';
import { isThenable, messageOf } from '@beanery/support';
import {
  CONDITIONAL,
  ON_BEAN,
  ON_MISSING_BEAN,
  ON_PROPERTY,
  PROFILE,
  type Condition,
  type ConditionContext,
  type PropertyCondition,
} from '../decorators/conditions';
import type { Environment } from '../env/environment';
import { maskIfSecret } from '../env/secrets';

/** Why a bean is not defined, and what would change that. */
export interface Refusal {
  readonly reason: string;
  readonly remedy: string | undefined;
}

const CONDITIONS = new Set(
  [PROFILE, CONDITIONAL, ON_PROPERTY, ON_BEAN, ON_MISSING_BEAN].map((type) => type.annotationId),
);

export function isConditional(annotations: readonly AnnotationUse[]): boolean {
  return annotations.some(({ type }) => CONDITIONS.has(type.annotationId));
}

/** Whether the answer depends on other definitions, and not on the environment alone. */
export function consultsRegistry(annotations: readonly AnnotationUse[]): boolean {
  return [CONDITIONAL, ON_BEAN, ON_MISSING_BEAN].some((type) => findUse<unknown>(annotations, type) !== undefined);
}

/** Gives the first condition that fails, of those that need not wait for all other definitions. */
export function firstRefusal(annotations: readonly AnnotationUse[], context: ConditionContext): Refusal | undefined {
  const { environment } = context;
  const tests = [
    ...attributesOf(annotations, PROFILE).map((profiles) => () => profileRefusal(profiles, environment)),
    ...attributesOf(annotations, ON_PROPERTY).map((condition) => () => propertyRefusal(condition, environment)),
    ...attributesOf(annotations, CONDITIONAL).map((condition) => () => functionRefusal(condition, context)),
  ];
  return tests.reduce((refusal: Refusal | undefined, test) => refusal ?? test(), undefined);
}

function profileRefusal(expressions: readonly string[], environment: Environment): Refusal | undefined {
  if (environment.acceptsProfiles(...expressions)) return undefined;
  const quoted = (names: readonly string[], separator: string): string => `"${names.join(`"${separator}"`)}"`;
  const wanted = quoted(expressions, ' or ');
  const active = environment.getActiveProfiles();
  return {
    reason: `needs profile ${wanted}; active: ${active.length > 0 ? quoted(active, ', ') : 'none'}`,
    remedy: /[!&|]/.test(wanted) ? `choose profiles that satisfy ${wanted}` : `activate ${wanted}`,
  };
}

function propertyRefusal(condition: PropertyCondition, environment: Environment): Refusal | undefined {
  const { key, havingValue = '', matchIfMissing = false } = condition;
  const actual = environment.getProperty(key)?.trim().toLowerCase();
  const wanted = String(havingValue).toLowerCase();
  if (actual === undefined ? matchIfMissing : wanted === '' ? actual !== 'false' : actual === wanted) return undefined;
  const setting = `${key}=${wanted === '' ? 'true' : maskIfSecret(key, havingValue)}`;
  const state = actual === undefined ? 'it is not set' : `${environment.getOrigin(key)} sets it otherwise`;
  return { reason: `needs property ${setting}; ${state}`, remedy: `set ${setting}` };
}

function functionRefusal(condition: Condition, context: ConditionContext): Refusal | undefined {
  const label = `@Conditional${condition.name === '' ? '' : `(${condition.name})`}`;
  let verdict: unknown;
  try {
    verdict = condition(context);
  } catch (cause) {
    const message = `${label} threw "${messageOf(cause)}".`;
    throw exceptionFor({ code: 'condition-failed', message, cause, fix: 'see the cause of this error.' });
  }
  if (isThenable(verdict)) {
    void Promise.allSettled([verdict]);
    const fix = 'decide before the context starts, and pass the answer as a property.';
    throw exceptionFor({ code: 'condition-failed', message: `${label} returned a promise.`, fix });
  }
  return verdict ? undefined : { reason: `its ${label} is false`, remedy: undefined };
}
