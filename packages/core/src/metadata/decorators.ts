import './reflect-polyfill';
import type { MemberName } from '@beanery/support';
import type { AnnotationType, AnnotationUse } from '../api/annotation-type';
import type { Class } from '../api/keys';
import { badArgument } from '../diagnostics/arguments';
import { exceptionFor } from '../diagnostics/exceptions';
import { SourceSite } from '../diagnostics/source-site';
import { legacyTraceOf, watchLegacyCalls } from './legacy-calls';
import { recordFor, recordForDecoratedClass, type ClassRecord, type MemberRecord } from './store';
import { noteReplacements, recogniseDecoratedWrapper } from './wrappers';

watchLegacyCalls(noteReplacements);

export type TargetKind = 'class' | 'field' | 'accessor' | 'method' | 'parameter';

/** The arguments of a legacy or a standard decorator. */
export type DecoratorFunction = (...args: unknown[]) => void;

export const EVERY_TARGET: readonly TargetKind[] = ['class', 'field', 'accessor', 'method', 'parameter'];

/** How many composed decorators are being applied. */
let composedDepth = 0;

function isStandardContext(value: unknown): value is DecoratorContext {
  return typeof value === 'object' && value !== null && 'kind' in value && 'addInitializer' in value;
}

/** Whether these are the arguments that a compiler gives a decorator, as in `@Lazy`, rather than a user's. */
export function isBareUse(args: readonly unknown[], targets: readonly TargetKind[]): boolean {
  const [target, name, detail] = args;
  if (args.length === 1) return typeof target === 'function' && targets.includes('class');
  if (isStandardContext(name) || typeof detail === 'number') return true;
  const isPrototype = typeof target === 'object' && target !== null && Object.hasOwn(target, 'constructor');
  const isMemberName = typeof name === 'string' || typeof name === 'symbol';
  return isMemberName && (isPrototype || (typeof target === 'function' && args.length === 3));
}

/** Makes a decorator, legacy and standard, that records `uses`. The first of them names it in errors. */
export function annotate(targets: readonly TargetKind[], ...uses: AnnotationUse[]): DecoratorFunction {
  return function decorate(...args) {
    const { kind, annotations } = isStandardContext(args[1])
      ? standardTarget(args[0], args[1], decorate)
      : legacyTarget(args, decorate);
    if (!targets.includes(kind)) throw misplaced(uses[0].type, kind, targets);
    // Decorators are applied from the last to the first.
    annotations.unshift(...(composedDepth > 0 ? uses.map((use) => ({ ...use, isComposed: true })) : uses));
    if (kind === 'class') recogniseDecoratedWrapper(args[0] as Class, isStandardContext(args[1]) ? args[1] : undefined);
  };
}

/** Lets `factory`, whose arguments are all optional, be used without parentheses too. */
export function bareOrCalled<Args extends unknown[]>(
  targets: readonly TargetKind[],
  factory: (...args: Args) => DecoratorFunction,
): (...args: unknown[]) => unknown {
  return (...args) =>
    isBareUse(args, targets) ? factory(...([] as unknown[] as Args))(...args) : factory(...(args as Args));
}

/** Applies `decorators` as a compiler does: the last first, each to the class or method that the one before has returned. */
export function applyInTurn(decorators: readonly DecoratorFunction[], args: readonly unknown[]): unknown {
  const kind = isStandardContext(args[1]) ? args[1].kind : undefined;
  const subject = kind === undefined && args.length > 1 ? 2 : 0;
  let replacement: unknown;
  for (const decorator of decorators.toReversed()) {
    let result: unknown;
    composedDepth++;
    try {
      result = decorator(...(replacement === undefined ? args : args.toSpliced(subject, 1, replacement)));
    } finally {
      composedDepth--;
    }
    if (result === undefined || typeof args[2] === 'number') continue;
    if (kind === 'field' || kind === 'accessor') {
      throw badArgument(`A decorator that initialises this ${kind} cannot be composed.`, 'apply it by itself.');
    }
    replacement = result;
  }
  return replacement;
}

interface Target {
  readonly kind: TargetKind;
  readonly annotations: AnnotationUse[];
}

function classTarget(type: Class, metadata: object | undefined, decorator: DecoratorFunction): Target {
  return { kind: 'class', annotations: recordForDecoratedClass(type, metadata, decorator).annotations };
}

function standardTarget(target: unknown, context: DecoratorContext, decorator: DecoratorFunction): Target {
  if (context.kind === 'class') return classTarget(target as Class, context.metadata, decorator);
  if (context.metadata === undefined) {
    throw exceptionFor({
      code: 'misplaced-decorator',
      message: `The compiler gave the decorator of ${String(context.name)} no metadata object.`,
      location: new SourceSite().location,
      fix: 'use TypeScript 5.2 or later, or switch experimentalDecorators on.',
    });
  }
  const kind = context.kind === 'field' || context.kind === 'method' ? context.kind : 'accessor';
  const access = context.private ? context.access : undefined;
  return memberOf(recordFor(context.metadata), undefined, context.name, kind, context.static, access);
}

function legacyTarget([target, name, detail]: readonly unknown[], decorator: DecoratorFunction): Target {
  if (name === undefined && typeof detail !== 'number') return classTarget(target as Class, undefined, decorator);
  const isStatic = typeof target === 'function';
  const owner = isStatic ? target : (target as object).constructor;
  const record = recordFor(owner);
  if (typeof detail === 'number') {
    const { parameters } =
      name === undefined ? record : memberOf(record, owner, name as MemberName, 'method', isStatic);
    return { kind: 'parameter', annotations: (parameters[detail] ??= []) };
  }
  const descriptor = detail as PropertyDescriptor | undefined;
  const isAccessor = descriptor?.get !== undefined || descriptor?.set !== undefined;
  const kind = isAccessor ? 'accessor' : typeof descriptor?.value === 'function' ? 'method' : 'field';
  return memberOf(record, owner, name as MemberName, kind, isStatic);
}

function memberOf(
  record: ClassRecord,
  owner: { readonly name: string; readonly prototype: unknown } | undefined,
  name: MemberName,
  kind: MemberRecord['kind'],
  isStatic: boolean,
  privateAccess?: MemberRecord['privateAccess'],
): MemberRecord {
  // A member's decorators are applied together, so it is nearly always the last one.
  let member = record.members.findLast((known) => known.name === name && known.isStatic === isStatic);
  if (member === undefined) {
    const site = new SourceSite(owner && legacyTraceOf(isStatic ? owner : owner.prototype, name), owner, name);
    member = { name, kind, isStatic, annotations: [], parameters: [], site, privateAccess };
    record.members.push(member);
  }
  return member;
}

function misplaced(type: AnnotationType, kind: TargetKind, targets: readonly TargetKind[]): Error {
  return exceptionFor({
    code: 'misplaced-decorator',
    message: `@${type.annotationName} cannot be used on this ${kind}.`,
    location: new SourceSite().location,
    fix: `put it on one of: ${targets.join(', ')}.`,
  });
}
