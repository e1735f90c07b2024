import { nameException } from '@beanery/support';
import type { Problem, ProblemDraft } from '../api/problem';
import { shareAcrossCopies } from '../api/shared-keys';
import { renderProblems } from './render';

/** The base of every error that the container throws. An error from user code is kept as `cause`. */
export class BeansException extends Error {
  /** Every problem found. The message is the text of the first 50. */
  declare readonly problems: Problem[];

  constructor(drafts: ProblemDraft | readonly ProblemDraft[], options?: ErrorOptions) {
    const problems = [drafts].flat().map(toProblem);
    super(renderProblems(problems), options);
    // Not enumerable, or Node would print every problem a second time under an uncaught error.
    Object.defineProperty(this, 'problems', { value: problems });
  }
}
shareAcrossCopies('beanery', { BeansException });

/** No bean answers to a key. */
export class NoSuchBeanDefinitionException extends BeansException {}
/** Several beans answer to a key, and nothing decides between them. */
export class NoUniqueBeanDefinitionException extends NoSuchBeanDefinitionException {}
/** A bean found by name is not of the type asked for. */
export class BeanNotOfRequiredTypeException extends BeansException {}
/** A definition, or a file that holds definitions or configuration, is faulty. */
export class BeanDefinitionStoreException extends BeansException {}
/** A bean name is taken. */
export class BeanDefinitionOverrideException extends BeanDefinitionStoreException {}
/** A bean could not be made. */
export class BeanCreationException extends BeansException {}
/** An injection point cannot be filled, for a reason other than a missing or ambiguous bean. */
export class UnsatisfiedDependencyException extends BeanCreationException {}
/** A bean needs itself, in a way that no order of creation can satisfy. */
export class BeanCurrentlyInCreationException extends BeanCreationException {}
/** A scoped bean was used outside its scope. */
export class ScopeNotActiveException extends BeanCreationException {}
/** The context was used in the wrong state or with wrong options, or its start failed after the beans were made. */
export class ApplicationContextException extends BeansException {}

// The names are spelled out, so that they survive a minifier.
for (const [name, type] of Object.entries({
  BeansException,
  NoSuchBeanDefinitionException,
  NoUniqueBeanDefinitionException,
  BeanNotOfRequiredTypeException,
  BeanDefinitionStoreException,
  BeanDefinitionOverrideException,
  BeanCreationException,
  UnsatisfiedDependencyException,
  BeanCurrentlyInCreationException,
  ScopeNotActiveException,
  ApplicationContextException,
})) {
  nameException(type, name);
}

const EXCEPTION_BY_CODE = new Map<string, typeof BeansException>([
  ['missing-bean', NoSuchBeanDefinitionException],
  ['ambiguous-bean', NoUniqueBeanDefinitionException],
  ['wrong-type', BeanNotOfRequiredTypeException],
  ['duplicate-name', BeanDefinitionOverrideException],
  ['unknown-type', UnsatisfiedDependencyException],
  ['conversion-failed', UnsatisfiedDependencyException],
  ['cycle', BeanCurrentlyInCreationException],
  ['replaced-in-cycle', BeanCurrentlyInCreationException],
  ['creation-failed', BeanCreationException],
  ['needs-waiting', BeanCreationException],
  ['thenable-bean', BeanCreationException],
  ['undeclared-type', BeanCreationException],
  ['unknown-method', BeanCreationException],
  ['unknown-property', BeanCreationException],
  ['bad-arguments', BeanCreationException],
  ['scope-not-active', ScopeNotActiveException],
  ['wrong-state', ApplicationContextException],
  ['bad-option', ApplicationContextException],
  ['lifecycle-failed', ApplicationContextException],
  ['runner-failed', ApplicationContextException],
  ['start-failed', ApplicationContextException],
]);

/** Makes one exception for all the problems, of the class that belongs to the first. */
export function exceptionFor(drafts: ProblemDraft | readonly ProblemDraft[], options?: ErrorOptions): BeansException {
  const [first] = [drafts].flat();
  const Exception = EXCEPTION_BY_CODE.get(first.code) ?? BeanDefinitionStoreException;
  const cause = [drafts].flat().find((draft) => draft.cause !== undefined)?.cause;
  return new Exception(drafts, options ?? (cause === undefined ? undefined : { cause }));
}

export function toProblem(draft: ProblemDraft): Problem {
  return { ...draft, path: draft.path ?? (draft.bean === undefined ? [] : [draft.bean]) };
}

/** Gives the problems of a `BeansException`. Any other error is not a problem of the application's wiring, and is rethrown. */
export function problemsOf(error: unknown): Problem[] {
  if (!(error instanceof BeansException)) throw error;
  const { cause, problems } = error;
  return cause === undefined ? problems : [{ cause, ...problems[0] }, ...problems.slice(1)];
}
