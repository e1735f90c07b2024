// @lazy-part members
import { classOf, isAsyncFunction } from '@beanery/support';
import { classInfo } from '../classes/class-info';
import { describePoint } from '../classes/injection-sites';
import type { Callback } from '../definition/callbacks';
import { parsePropertyPath, typeOfValue, writeProperty } from '../definition/property-access';
import { BeansException, exceptionFor, problemsOf } from '../diagnostics/exceptions';
import type { ProblemReporter } from '../diagnostics/reporter';
import type { MemberRecord } from '../metadata/store';
import type { BeanNode } from '../plan/bean-node';
import { untypedValueProblem, valueTypeOf, type LateValue } from '../plan/link-values';
import type { Injection } from '../plan/links';
import type { Step } from './recipe';
import { appendValue } from './value-steps';

type Method = (this: never, ...args: unknown[]) => unknown;
type Fields = Record<string | symbol, unknown>;

/** An instance that is being injected. Later ones of its class are injected by the same steps. */
export interface InjectionTarget {
  readonly node: BeanNode;
  readonly sample: unknown;
  readonly reporter: ProblemReporter;
}

export function appendInjections(
  steps: Step[],
  injections: readonly Injection[],
  { node, sample, reporter }: InjectionTarget,
): void {
  for (const injection of injections) {
    const sources = injection.kind === 'method' ? injection.sources : [injection.source];
    for (const source of sources) appendValue(steps, source);
    if (injection.kind === 'method') {
      steps.push(callStep(sample, injection.member, 'its method', sources.length));
    } else if (injection.kind === 'property') {
      steps.push(writeStep(describePoint(injection.point), propertyWriter(injection)));
    } else if (injection.isLate || injection.member.privateAccess !== undefined || injection.source.kind === 'ifSet') {
      steps.push(writeStep(`field "${String(injection.member.name)}"`, fieldWriter(node, reporter, injection)));
    } else {
      steps.push({ op: 'assign', key: injection.member.name });
    }
  }
}

/** Makes a step that calls one of the bean's methods and awaits what it returns. */
export function callStep(sample: unknown, callback: Callback, role: string, arity = 0): Extract<Step, { op: 'call' }> {
  const declared = callback.privateAccess?.get?.(sample as object) ?? (sample as Fields)[callback.name];
  const label = `${role} ${String(callback.name)}()`;
  return {
    op: 'call',
    arity,
    label,
    awaits: true,
    isAsync: isAsyncFunction(declared),
    method: callbackOf(sample, callback),
  };
}

/** Gives the function to call on instances like `sample`. It is the class's own, so the container's calls are never advised. */
export function callbackOf(sample: unknown, { name, privateAccess }: Callback): Method {
  if (privateAccess?.get !== undefined) return privateAccess.get(sample as object) as Method;
  const declared: unknown = Object.hasOwn(sample as object, name)
    ? undefined
    : (classOf(sample)?.prototype as Fields | undefined)?.[name];
  if (typeof declared === 'function') return declared as Method;
  return function (this: Record<string | symbol, Method>, ...args) {
    return Reflect.apply(this[name], this, args) as unknown;
  };
}

function writeStep(what: string, write: (target: object, value: unknown) => void): Step {
  function method(this: object, value: unknown): void {
    write(this, value);
  }
  return { op: 'call', arity: 1, label: `setting its ${what}`, awaits: false, isAsync: false, method };
}

function propertyWriter({
  point,
  isLate,
}: Extract<Injection, { kind: 'property' }>): (target: object, value: unknown) => void {
  const path = parsePropertyPath(String(point.member));
  return (target, value) => {
    try {
      writeProperty(target, path, (type) => (isLate ? (value as LateValue)(valueTypeOf(type)) : value));
    } catch (error) {
      if (!(error instanceof BeansException)) throw error;
      throw exceptionFor(problemsOf(error).map((problem) => ({ location: point.source?.location, ...problem })));
    }
  };
}

function fieldWriter(
  node: BeanNode,
  reporter: ProblemReporter,
  { member, isLate }: Extract<Injection, { kind: 'field' }>,
): (target: object, value: unknown) => void {
  const { name, privateAccess } = member;
  return (target, given) => {
    const value = isLate ? lateValueOf(node, reporter, member, target, given as LateValue) : given;
    if (value === undefined) return;
    if (privateAccess?.set !== undefined) privateAccess.set(target, value);
    else (target as Fields)[name] = value;
  };
}

function lateValueOf(
  node: BeanNode,
  reporter: ProblemReporter,
  member: MemberRecord,
  target: object,
  valueFor: LateValue,
): unknown {
  const { name, privateAccess, site } = member;
  const initial = privateAccess ? privateAccess.get?.(target) : (target as Fields)[name];
  const owner = classOf(target);
  const type = valueTypeOf(typeOfValue(initial) ?? (owner && classInfo(owner).propertyType(name)));
  const value = valueFor(type);
  const warning = untypedValueProblem(`'${node.beanName}'`, { role: 'field', member: name }, type, value);
  if (warning !== undefined) reporter.warn({ ...warning, bean: node.beanName, location: site.location });
  return value;
}
