// @lazy-part annotations
import type {
  AnnotatedElement,
  AnnotationCheck,
  AnnotationSupport,
  AnnotationType,
  Class,
  ProblemDraft,
} from '@beanery/core';
import {
  behaviourOf,
  builtInAnnotation,
  classInfo,
  declarationsIn,
  findUse,
  isDeclaredCallback,
  problemsOf,
  type AnnotatedDeclaration,
  type BeanNode,
  type CheckResult,
} from '@beanery/core/spi';
import { BEAN } from '../decorators/beans';
import { annotationsWithBehaviourOn, elementsOf, isInstanceMethod } from './annotated-beans';

const ASPECT = builtInAnnotation('Aspect');

/** Runs the checks of the annotations on `nodes`, and finds the annotations that cannot work where they stand. */
export function checkAnnotations(
  nodes: readonly BeanNode[],
  support: AnnotationSupport,
  beanFactory: AnnotationCheck['beanFactory'],
): CheckResult {
  const result: Record<keyof CheckResult, ProblemDraft[]> = { problems: [], warnings: [], hints: [] };
  const usesOf = usesAmong(nodes);

  function checkFor(use: AnnotatedElement): AnnotationCheck {
    const reportTo = (list: ProblemDraft[]) => (problem: ProblemDraft) => {
      list.push({ ...problem, bean: problem.bean ?? use.beanName, location: problem.location ?? use.location });
    };
    const [error, warn, hint] = [result.problems, result.warnings, result.hints].map(reportTo);
    return { ...support, beanFactory, usesOf, error, warn, hint };
  }

  for (const node of nodes) {
    const { type } = node;
    if (type === undefined) continue;
    for (const annotation of annotationsWithBehaviourOn(type)) {
      for (const declaration of declarationsIn(annotation, type)) {
        const uses = elementsOf(node, type, declaration);
        const misuse = misuseOf(annotation, declaration, uses[0]);
        if (misuse !== undefined) checkFor(uses[0]).error(misuse);
        else for (const use of uses) runCheck(annotation, use, checkFor(use));
        const obstacle = obstacleToAdvice(node, type, declaration);
        if (obstacle !== undefined && importsAspect(annotation)) {
          checkFor(uses[0]).warn(unadvisable(annotation, uses[0], obstacle));
        }
      }
    }
  }
  return result;
}

/** The answers are kept, since a check that compares uses asks once for each of them. */
function usesAmong(nodes: readonly BeanNode[]): AnnotationCheck['usesOf'] {
  const known = new Map<AnnotationType, AnnotatedElement[]>();
  const usesOn = (node: BeanNode, annotation: AnnotationType, type = node.type): AnnotatedElement[] =>
    type === undefined ? [] : declarationsIn(annotation, type).flatMap((each) => elementsOf(node, type, each));
  return <Attributes>(annotation: AnnotationType<Attributes>) => {
    const uses = known.get(annotation) ?? nodes.flatMap((node) => usesOn(node, annotation));
    known.set(annotation, uses);
    return uses as AnnotatedElement<Attributes>[];
  };
}

function runCheck(annotation: AnnotationType, use: AnnotatedElement, check: AnnotationCheck): void {
  try {
    behaviourOf(annotation)?.check?.(use, check);
  } catch (error) {
    for (const problem of problemsOf(error)) {
      check.error({
        ...problem,
        path: undefined,
        message: `@${annotation.annotationName} on ${use.label}: ${problem.message}`,
      });
    }
  }
}

function misuseOf(
  annotation: AnnotationType,
  { member, attributes }: AnnotatedDeclaration,
  { label }: AnnotatedElement,
): ProblemDraft | undefined {
  const code = 'misplaced-decorator';
  const name = `@${annotation.annotationName}`;
  if (member?.kind === 'method' && !isInstanceMethod(member)) {
    const [kind, fix] = member.isStatic ? ['static', 'make it an instance method.'] : ['#private', 'drop the "#".'];
    return { code, message: `${label} has ${name}, which does not work on a ${kind} method.`, fix };
  }
  if (attributes.length === 1 || behaviourOf(annotation)?.repeatable === true) return undefined;
  return {
    code,
    message: `${label} has ${name} ${attributes.length} times, but it is not repeatable.`,
    fix: 'keep one.',
  };
}

function isAspect(type: Class): boolean {
  return findUse(classInfo(type).annotations, ASPECT) !== undefined;
}

function importsAspect(annotation: AnnotationType): boolean {
  return behaviourOf(annotation)?.imports?.().some(isAspect) === true;
}

/** What the annotated element is, if that is something that aspects never reach. */
function obstacleToAdvice(node: BeanNode, type: Class, { member }: AnnotatedDeclaration): string | undefined {
  if (findUse(member?.annotations, BEAN) !== undefined) return 'a @Bean method';
  if (node.isInfrastructure) return 'a post-processor';
  if (isAspect(type)) return 'an aspect';
  return member !== undefined && isDeclaredCallback(member.name, node, type)
    ? "the container's call to an init or destroy method"
    : undefined;
}

function unadvisable({ annotationName }: AnnotationType, { label }: AnnotatedElement, obstacle: string): ProblemDraft {
  return {
    code: 'unadvisable-member',
    message: `@${annotationName} on ${label} does nothing, because ${obstacle} is never advised.`,
    fix: 'move the annotated code to an ordinary method of an ordinary bean, and call that.',
  };
}
