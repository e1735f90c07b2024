import type { Class, ProblemDraft } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import { classOf, isObject } from '@beanery/support';
import type { CreatedBean, SessionBean } from '../container';
import { layoutOf } from './layout';
import type { PrivateField } from './private-fields';
import { isBuiltInValue } from './supplied';

export function unsavable({ name, location }: SessionBean, reason: string, fix: string): ProblemDraft {
  const message = `'${name}' cannot be saved in the session: ${reason}.`;
  return { code: 'unsavable-state', message, bean: name, location, fix };
}

/** Throws for the session beans whose class alone shows that their state would be lost. */
export function assertClassesCanBeSaved(beans: readonly SessionBean[]): void {
  const problems = beans.flatMap((bean) => privateFieldProblems(bean, bean.type));
  if (problems.length > 0) throw exceptionFor(problems);
}

/** The class of a factory's product is known only once there is an instance. */
export function assertInstanceCanBeSaved({ bean, instance }: CreatedBean): void {
  const type = classOf(instance);
  if (!isObject(instance) || isBuiltInValue(instance)) {
    const reason = `it is a bare ${type?.name ?? typeof instance}, and only fields are saved`;
    throw exceptionFor(unsavable(bean, reason, 'make it a field of an object.'));
  }
  const problems = privateFieldProblems(bean, type);
  if (problems.length > 0) throw exceptionFor(problems);
}

function privateFieldProblems(bean: SessionBean, type: Class | undefined): ProblemDraft[] {
  const fix = 'declare it as an ordinary field, with the keyword private instead of "#" and without "accessor".';
  return layoutOf(type).unreachable.map((field) => unsavable(bean, `${describe(field)} is out of reach`, fix));
}

function describe({ name, getter }: PrivateField): string {
  if (getter !== undefined) return `the private field ${name === undefined ? '' : `"${name}" `}behind "${getter}"`;
  return name === undefined ? 'one of its #private fields' : `its field "${name}"`;
}
