// Reads what an advice method takes, from the options of its decorator or from the attributes of its XML element.
import type { Class, ProblemDraft } from '@beanery/core';
import { emittedTypes, type AnnotatedMember } from '@beanery/core/spi';
import { isObject, isPlainObject } from '@beanery/support';
import { receivesOutcome, type AdviceKind } from '../advice/advice-kind';
import type { AdviceParameter } from '../advice/chain';
import { problemAbout, type Origin } from '../advice/origin';
import { badBinding } from '../pointcut/binding';
import type { PointcutSource } from '../pointcut/contracts';
import { namePattern, type DeclaredParameters, type ParameterType } from '../pointcut/tree';
import { builtInTypeNamed } from '../pointcut/type-patterns';
import type { ConfiguredAdvice } from './config';
import type { PointcutAttributes } from './decorators';
import type { ProblemLog } from './problem-log';

/** What an advice decorator or `@Pointcut` says. */
export interface DecoratedPointcut {
  readonly pointcut: PointcutSource;
  readonly parameters: DeclaredParameters;
  /** The class given as `returning` or `throwing`. */
  readonly outcomeType: Class | undefined;
}

/** What an advice method takes. */
export interface AdviceSignature {
  /** Gives `undefined` for the usual parameters, which are the join point and then the outcome. */
  parametersOf(method: object): readonly AdviceParameter[] | undefined;
  readonly outcomeType?: ParameterType;
}

const OUTCOME_OPTIONS: Partial<Record<AdviceKind, string>> = { afterReturning: 'returning', afterThrowing: 'throwing' };

/** `kind` is absent for `@Pointcut`. The result is `undefined` if the options are too wrong to go on with. */
export function readDecorator(
  attributes: PointcutAttributes,
  kind: AdviceKind | undefined,
  origin: Origin,
  log: ProblemLog,
): DecoratedPointcut | undefined {
  const hasOptions = Array.isArray(attributes) && attributes.length === 2;
  const [pointcut, given] = hasOptions ? (attributes as [PointcutSource, unknown]) : [attributes as PointcutSource, {}];
  const warn = (text: string, fix: string): unknown =>
    log.warnings.push(problemAbout(origin, 'ignored-aspect-option', text, fix));
  if (!isPlainObject(given)) warn('is given options that are no object.', 'write them as { bind: { id: String } }.');
  const options = isPlainObject(given) ? given : {};

  const outcomeOption = kind && OUTCOME_OPTIONS[kind];
  const known = outcomeOption === undefined ? ['bind'] : ['bind', outcomeOption];
  for (const name of Object.keys(options)) if (!known.includes(name)) log.unknownOption(origin, name, known);

  const outcomeType = outcomeOption && options[outcomeOption];
  if (outcomeOption !== undefined && outcomeOption in options && !isValueClass(outcomeType)) {
    const fix = 'give it the class to run for. The value itself is always the second parameter.';
    warn(`is not narrowed, since "${outcomeOption}" is no class.`, fix);
  }
  const parameters = log.attempt(origin, () => parametersIn(options.bind ?? {}));
  return parameters && { pointcut, parameters, outcomeType: isValueClass(outcomeType) ? outcomeType : undefined };
}

function isValueClass(value: unknown): value is Class {
  return typeof value === 'function' && value.prototype !== undefined;
}

function parametersIn(bind: unknown): DeclaredParameters {
  if (!isPlainObject(bind)) throw badBinding('The option "bind" is no object.', 'write it as { id: String }.');
  for (const [name, type] of Object.entries(bind)) {
    if (isValueClass(type) || (isObject(type) && 'annotationId' in type)) continue;
    throw badBinding(
      `The parameter "${name}" has no class or annotation.`,
      'give it one, or Object for any value. A class is undefined while two files import each other.',
    );
  }
  return new Map(Object.entries(bind as Record<string, ParameterType>));
}

/** The bound names follow the join point and the outcome. */
export function decoratedSignature(kind: AdviceKind, { parameters, outcomeType }: DecoratedPointcut): AdviceSignature {
  const usual: AdviceParameter[] = receivesOutcome(kind) ? ['joinPoint', 'outcome'] : ['joinPoint'];
  const all = [...usual, ...[...parameters.keys()].map((bound) => ({ bound }))];
  return { outcomeType, parametersOf: () => (parameters.size === 0 ? undefined : all) };
}

/** Gives the names in `arg-names` that the pointcut may bind. */
export function bindableParametersOf({ parameters = new Map(), outcome }: ConfiguredAdvice): DeclaredParameters {
  return new Map([...parameters].filter(([name]) => name !== outcome?.name));
}

/** As in Spring, a method that XML names may leave the join point out, and `arg-names` need not list it. */
export function configuredSignature(
  advice: ConfiguredAdvice,
  bound: readonly string[],
  origin: Origin,
  log: ProblemLog,
): AdviceSignature {
  const { outcome, parameterNamesOf } = advice;
  const listed = [...(advice.parameters?.keys() ?? [])];
  const hasValue = (name: string | undefined): boolean => name === outcome?.name || bound.includes(name as string);
  const [first, ...unbound] = listed.filter((name) => !hasValue(name));
  const listsJoinPoint = first === listed[0] || bound.length === 0;
  for (const name of listsJoinPoint || first === undefined ? unbound : [first, ...unbound]) {
    const text = `lists "${name}" in arg-names, but its pointcut does not bind that name.`;
    const fix = `bind it, as with args(${name}, ..), or remove it. An annotation needs its type, as in ${name}:Audited.`;
    (bound.length > 0 ? log.warnings : log.hints).push(problemAbout(origin, 'unfilled-parameter', text, fix));
  }

  const parametersOf = (method: object): AdviceParameter[] | undefined => {
    if (outcome === undefined && bound.length === 0) return undefined;
    const own = parameterNamesOf?.(method) ?? [];
    if (bound.length === 0) {
      const isFirst = (own.includes(outcome?.name) ? own : listed)[0] === outcome?.name;
      return isFirst ? ['outcome', 'joinPoint'] : undefined;
    }
    const unlisted = outcome === undefined || listed.includes(outcome.name) ? [] : [outcome.name];
    const names = [...unlisted, ...listed.slice(hasValue(listed[0]) ? 0 : 1)];
    const parameterNamed = (name: string): AdviceParameter => (name === outcome?.name ? 'outcome' : { bound: name });
    if (!names.every((name) => own.includes(name))) return ['joinPoint', ...names.map(parameterNamed)];
    return own.map((name, index) => (index === 0 && !hasValue(name ?? '') ? 'joinPoint' : parameterNamed(name ?? '')));
  };
  const outcomeType = outcome && (outcome.type ?? advice.parameters?.get(outcome.name));
  if (typeof outcomeType === 'string' && !(outcomeType in globalThis) && !builtInTypeNamed(namePattern(outcomeType))) {
    const text = `runs only for a class named ${outcomeType}, but no class of that name was found.`;
    log.hints.push(problemAbout(origin, 'unknown-pointcut-name', text, 'name the class as class="..." would.'));
  }
  return { parametersOf, outcomeType };
}

/** Gives hints about the parameters of a decorated method that promise more than the advice gets. */
export function signatureHints(
  kind: AdviceKind,
  { parameters, outcomeType }: DecoratedPointcut,
  { owner, member }: AnnotatedMember<unknown>,
  origin: Origin,
): ProblemDraft[] {
  const hints: ProblemDraft[] = [];
  const option = OUTCOME_OPTIONS[kind];
  const emitted = emittedTypes.ofParameters(owner, member.name, member.isStatic)?.[1];
  if (option !== undefined && outcomeType === undefined && isValueClass(emitted) && emitted !== Object) {
    const outcome = kind === 'afterReturning' ? 'result' : 'error';
    const text = `runs for every ${outcome}, although its parameter is declared as ${emitted.name}.`;
    const fix = `add { ${option}: ${emitted.name} } to run it for that class only, or { ${option}: Object } for all.`;
    hints.push(problemAbout(origin, 'unnarrowed-advice', text, fix));
  }
  const holder = (member.isStatic ? owner : owner.prototype) as object;
  const method: unknown = Object.getOwnPropertyDescriptor(holder, member.name)?.value;
  const filled = (option === undefined ? 1 : 2) + parameters.size;
  if (typeof method === 'function' && method.length > filled) {
    const text = `has ${method.length} parameters, but is called with only ${filled}.`;
    const fix = 'bind the others, as with args(id, ..) and { bind: { id: String } }, or give them default values.';
    hints.push(problemAbout(origin, 'unfilled-parameter', text, fix));
  }
  return hints;
}
