import type { Class } from '@beanery/core';
import { findRecord, isToken } from '@beanery/core/spi';
import { lastSegmentOf, memoize, type Catalog } from './catalog';
import type { Method, Pointcut } from './contracts';
import type { MethodModel, Target } from './target';
import { GAP, type Designator, type Execution, type Gap, type PointcutTree, type TypePattern } from './tree';
import {
  builtInTypeNamed,
  compileAnnotations,
  compileName,
  compileType,
  isPrimitiveType,
  NO_INTERFACES,
  typeOfValue,
  type AnnotationsTest,
  type TypeTest,
} from './type-patterns';
import { both, compileLogic, either, type ArgumentsTest, type Verdict } from './verdict';
import { globTest, matchesSequence } from './wildcards';

/** The object whose methods are being matched. */
export interface Subject {
  readonly target: Target;
  readonly beanName: string | undefined;
}

type MethodTest = (method: MethodModel) => Verdict;

/** Answers for all of a subject's methods at once where its class allows, so that most classes are never looked into. */
export type Selector = (subject: Subject) => boolean | MethodTest;

export function verdictOn(method: MethodModel, selection: ReturnType<Selector>): Verdict {
  return typeof selection === 'boolean' ? selection : selection(method);
}

/** With `unknownReturnsMatch`, a return type that was not emitted matches every pattern. A warning compares the two. */
export function compilePointcut(tree: PointcutTree, catalog: Catalog, unknownReturnsMatch = false): Selector {
  return compileLogic<Designator, Subject, void, ReturnType<Selector>>(tree, (leaf): Selector => {
    switch (leaf.kind) {
      case 'execution':
        return compileExecution(leaf, catalog, unknownReturnsMatch);
      case 'within':
        return byDeclaringClass(compileType(leaf.type, catalog, true));
      case 'target': {
        const test = compileType(leaf.type, catalog);
        return ({ target }) => test(target.type, target.keys);
      }
      case '@annotation':
      case '@within':
      case '@target': {
        const test = compileAnnotations([{ negated: false, type: leaf.annotation }], catalog);
        if (leaf.kind === '@annotation') return byMethodAnnotations(test);
        if (leaf.kind === '@within') return byDeclaringClass((type) => test(catalog.annotationsOf(type)));
        return ({ target }) => test(catalog.annotationsOf(target.type));
      }
      case 'args': {
        const test = compileArguments(leaf.types, catalog);
        return () => test;
      }
      case 'bean': {
        const test = globTest(leaf.name);
        return ({ beanName }) =>
          beanName !== undefined && (test(beanName) || catalog.naming.aliasesOf(beanName).some(test));
      }
      case 'custom':
        return compileCustom(leaf.pointcut);
    }
  });
}

function someOwner({ lineage, interfaces }: Target, test: TypeTest): boolean {
  for (let index = 0; index < lineage.length; index++) if (test(lineage[index], interfaces)) return true;
  return false;
}

function byDeclaringClass(test: TypeTest): Selector {
  return ({ target }) => someOwner(target, test) && ((method) => test(method.declaringClass, target.interfaces));
}

function byMethodAnnotations(test: AnnotationsTest): Selector {
  const isAnnotated = ({ annotations }: Pick<MethodModel, 'annotations'>): boolean => test(annotations);
  const hasAnnotatedMember = (owner: Class): boolean => findRecord(owner)?.members.some(isAnnotated) ?? false;
  return ({ target }) => someOwner(target, hasAnnotatedMember) && isAnnotated;
}

function compileCustom(pointcut: Pointcut): Selector {
  const [filter, matcher] = [pointcut.getClassFilter(), pointcut.getMethodMatcher()];
  return ({ target: { type } }) => {
    if (!filter.matches(type)) return false;
    return (method) => {
      if (!matcher.matches(method, type)) return false;
      return matcher.isRuntime?.() ? (args) => Boolean(matcher.matches(method, type, args)) : true;
    };
  };
}

export function compileMethodName(name: string | RegExp): (name: string) => boolean {
  // Unlike `test`, `search` keeps no position between calls.
  return typeof name === 'string' ? globTest(name) : (text) => text.search(name) >= 0;
}

/** A method matches if its own signature does, or that of a method it overrides. */
function compileExecution(pattern: Execution, catalog: Catalog, unknownReturnsMatch: boolean): Selector {
  const hasName = compileMethodName(pattern.name);
  const isAnnotated = compileAnnotations(pattern.annotations, catalog);
  const isOwner = compileType(pattern.declaringType, catalog);
  const isReturnType = compileType(pattern.returnType, catalog);
  const hasParameters = compileParameters(pattern.parameters, catalog);

  const hasAnnotations = (method: MethodModel): boolean =>
    pattern.annotations.length === 0 || isAnnotated(method.annotations);
  const returns = ({ returnType }: MethodModel): boolean =>
    returnType === undefined ? unknownReturnsMatch : isReturnType(returnType, NO_INTERFACES);

  const matches = (method: MethodModel, target: Target): Verdict => {
    if (!hasName(method.name) || !hasAnnotations(method)) return false;
    if (pattern.modifiers.some(({ negated, word }) => hasModifier(method, word) === negated)) return false;
    let verdict: Verdict = false;
    for (const declaration of method.declarations) {
      if (!isOwner(declaration.declaringClass, target.interfaces) || !hasAnnotations(declaration)) continue;
      if (pattern.returnType.kind === 'any' || returns(declaration)) {
        verdict = either<Verdict>(verdict, hasParameters(declaration));
      }
    }
    return verdict;
  };
  return ({ target }) => someOwner(target, isOwner) && ((method) => matches(method, target));
}

function hasModifier(method: MethodModel, word: string): boolean {
  if (word === 'async') return method.isAsync;
  return word === (method.name.startsWith('_') ? 'private' : 'public');
}

function compileParameters(patterns: Execution['parameters'], catalog: Catalog): MethodTest {
  if (patterns.length > 0 && patterns.every((pattern) => pattern === GAP)) return () => true;
  const parameters = patterns.map((pattern) => {
    if (pattern === GAP) return GAP;
    return {
      isAnnotated: compileAnnotations(pattern.annotations, catalog),
      isType: compileType(pattern.type, catalog),
      isValue: compileValue(withSubtypes(pattern.type), catalog),
    };
  });
  return (method) => {
    const declared = method.parameterTypes;
    const tests = parameters.map((parameter) => {
      if (parameter === GAP) return GAP;
      return (item: unknown, index: number): boolean =>
        (declared ? parameter.isType(item as Class, NO_INTERFACES) : parameter.isValue(item)) &&
        parameter.isAnnotated(method.parameterAnnotations(index));
    });
    return declared ? matchesSequence(tests, declared) : (args) => matchesSequence(tests, args);
  };
}

/** An argument may be of a subclass of its parameter's type. */
function withSubtypes(pattern: TypePattern): TypePattern {
  switch (pattern.kind) {
    case 'name':
      return { kind: 'subtypes', of: pattern };
    case 'not':
      return { kind: 'not', operand: withSubtypes(pattern.operand) };
    case 'and':
    case 'or':
      return { kind: pattern.kind, operands: pattern.operands.map(withSubtypes) };
    default:
      return pattern;
  }
}

export function compileValue(pattern: TypePattern, catalog: Catalog): (value: unknown) => boolean {
  if (pattern.kind === 'any') return () => true;
  const test = compileType(pattern, catalog);
  const isMatch = memoize((type: Class) => test(type, NO_INTERFACES));
  return (value) => isMatch(typeOfValue(value));
}

/** With a rest parameter or a default value, a declaration does not tell how many arguments come, and is left out. */
export function certainParameterTypesOf({
  parameterTypes,
  fixedParameterCount,
}: MethodModel): Method['parameterTypes'] {
  return parameterTypes?.length === fixedParameterCount ? parameterTypes : undefined;
}

/** Gives the index of the argument that the pattern at `position` tests, in a call with `count` arguments. */
export function argumentIndexOf(patterns: readonly (TypePattern | Gap)[], position: number, count: number): number {
  const gap = patterns.indexOf(GAP);
  return gap >= 0 && position > gap ? count - patterns.length + position : position;
}

/** Decides what the declared parameters can, and leaves the rest to each call. */
function compileArguments(patterns: readonly (TypePattern | Gap)[], catalog: Catalog): MethodTest {
  if (patterns.length === 1 && patterns[0] === GAP) return () => true;
  const tests = patterns.map((pattern) => (pattern === GAP ? GAP : compileValue(pattern, catalog)));
  const atCallTime: ArgumentsTest = (args) => matchesSequence(tests, args);
  const gap = patterns.indexOf(GAP);

  return (method) => {
    const declared = certainParameterTypesOf(method);
    if (declared === undefined) return atCallTime;
    if (gap < 0 ? declared.length !== patterns.length : declared.length < patterns.length - 1) return false;
    return patterns.reduce<Verdict>((verdict, pattern, position) => {
      const test = tests[position];
      if (pattern === GAP || test === GAP) return verdict;
      const index = argumentIndexOf(patterns, position, declared.length);
      return both<Verdict>(
        verdict,
        decideByDeclaration(pattern, declared[index], catalog) ?? ((args) => test(args[index])),
      );
    }, true);
  };
}

/** Whether every argument for a parameter of this type matches, or none; `undefined` if only some may. */
function decideByDeclaration(pattern: TypePattern, declared: Class, catalog: Catalog): boolean | undefined {
  if (pattern.kind !== 'subtypes') return pattern.kind === 'any' || (isPrimitiveType(declared) ? false : undefined);
  if (compileType(pattern, catalog)(declared, NO_INTERFACES)) return true;
  if (isPrimitiveType(declared)) return false;
  if (declared === Object || isToken(declared)) return undefined;
  const wanted = classesMeantBy(pattern.of, catalog);
  const mayFit = (type: Class): boolean => isToken(type) || catalog.keysOf(type).includes(declared);
  return wanted.length === 0 || wanted.some(mayFit) ? undefined : false;
}

function classesMeantBy(pattern: TypePattern, catalog: Catalog): readonly Class[] {
  if (pattern.kind !== 'name') return pattern.kind === 'class' ? [pattern.type] : [];
  const builtIn = builtInTypeNamed(pattern);
  if (builtIn !== undefined) return [builtIn];
  return catalog.naming.classesNamed(lastSegmentOf(pattern.text)).filter(compileName(pattern, catalog));
}
