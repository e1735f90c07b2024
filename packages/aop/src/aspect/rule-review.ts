import type { AnnotationType, AnnotationUse, ProblemDraft, ProblemRow } from '@beanery/core';
import { findRecord, type BeanInfo } from '@beanery/core/spi';
import type { Catalog } from '../pointcut/catalog';
import { compilePointcut, verdictOn, type Selector, type Subject } from '../pointcut/matcher';
import { isFactoryMethod } from '../pointcut/target';
import { leavesOf } from '../pointcut/tree';
import { compileAnnotationType } from '../pointcut/type-patterns';
import {
  annotationsTestedOnClasses,
  annotationsWantedOnMethods,
  isAdvisable,
  mayHoldFunction,
  memberRow,
  NOT_ADVISABLE,
  withoutWantedAnnotations,
} from './annotated-members';
import type { MatchIndex } from './match-index';
import type { NearMisses, UnknownName } from './near-misses';
import type { BeanRule } from './rule-reader';
import type { Vocabulary } from './vocabulary';
import {
  annotationOnClass,
  methodMadeAccessor,
  neverAdvised,
  unadvisableMembers,
  unknownNames,
  unknownReturnTypes,
  unmatched,
} from './warnings';

/** What the reviews of one container's rules share. */
export interface ReviewContext {
  readonly rules: readonly BeanRule[];
  readonly vocabulary: Vocabulary;
  readonly catalog: Catalog;
  readonly index: MatchIndex;
  readonly nearMisses: NearMisses;
  isCandidate(bean: BeanInfo): boolean;
}

type AnnotationTest = (type: AnnotationType) => boolean;

/** Finds where one rule does less than its author meant. It looks at each bean once, however often it is asked. */
export class RuleReview {
  readonly #rule: BeanRule;
  readonly #context: ReviewContext;
  /** These test for the annotations that the pointcut asks methods to carry. */
  readonly #wanted: readonly AnnotationTest[];
  /** It is set if the pointcut names a return type, and matches as if the types that were not emitted fitted. */
  readonly #ifReturnTypesMatched: Selector | undefined;
  #beansSeen = 0;
  readonly #withoutReturnType = new Set<string>();
  readonly #unadvisable = new Map<string, ProblemRow>();
  readonly #hints: ProblemDraft[] = [];
  /** Looking the pointcut's names up takes a pass over all beans, so the result is kept. */
  #aboutNames: { readonly wasUsed: boolean; readonly warnings: ProblemDraft[] } | undefined;
  #isPostponed = false;

  constructor(rule: BeanRule, context: ReviewContext) {
    this.#rule = rule;
    this.#context = context;
    this.#wanted = annotationsWantedOnMethods(rule.tree).map((leaf) => compileAnnotationType(leaf, context.catalog));
    const namesReturnType = leavesOf(rule.tree).some(
      (leaf) => leaf.kind === 'execution' && leaf.returnType.kind !== 'any',
    );
    this.#ifReturnTypesMatched = namesReturnType ? compilePointcut(rule.tree, context.catalog, true) : undefined;
  }

  /** Whether it is known yet if the pointcut matches anything, and if its names mean something. */
  get isDecided(): boolean {
    return this.#aboutNames !== undefined;
  }

  hints(): readonly ProblemDraft[] {
    this.#lookAtNewBeans();
    return this.#hints;
  }

  /** Until `isLastChance`, a factory may yet make what the rule is meant for, so a doubtful rule gets no warning. */
  warnings(isLastChance: boolean): ProblemDraft[] {
    const isUsed = this.#isUsed();
    if (this.#aboutNames?.wasUsed !== isUsed) {
      const mayWait = !isLastChance && !this.isDecided;
      if (mayWait && (!isUsed || this.#isPostponed)) return this.#aboutAccessors();
      const unknown = this.#context.nearMisses.unknownNames(this.#rule.tree);
      this.#isPostponed = mayWait && unknown.length > 0;
      if (this.#isPostponed) return this.#aboutAccessors();
      this.#aboutNames = { wasUsed: isUsed, warnings: this.#judgeNames(unknown) };
    }
    return this.#allWarnings(this.#aboutNames.warnings);
  }

  /** Gives the warnings that the rule would get if no factory made anything more. */
  presumedWarnings(): ProblemDraft[] {
    return this.#allWarnings(this.#judgeNames(this.#context.nearMisses.unknownNames(this.#rule.tree)));
  }

  #isUsed(): boolean {
    return this.#context.index.used.has(this.#rule.advice);
  }

  #judgeNames(unknown: readonly UnknownName[]): ProblemDraft[] {
    const rule = this.#rule;
    if (!this.#isUsed()) return [unmatched(rule, unknown, this.#context.nearMisses.of(rule.tree))];
    return unknown.length === 0 ? [] : [unknownNames(rule, unknown)];
  }

  #allWarnings(aboutNames: ProblemDraft[]): ProblemDraft[] {
    this.#lookAtNewBeans();
    const rule = this.#rule;
    const explained = [
      ...(this.#withoutReturnType.size === 0 ? [] : [unknownReturnTypes(rule, this.#withoutReturnType)]),
      ...this.#aboutAccessors(),
    ];
    // These warnings say better than near misses do why nothing matches.
    if (!this.#isUsed()) return explained.length > 0 ? explained : aboutNames;
    const members = [...this.#unadvisable.values()];
    return [...explained, ...aboutNames, ...(members.length === 0 ? [] : [unadvisableMembers(rule, members)])];
  }

  /** An accessor that carries the pointcut's annotation is among the unadvisable members already. */
  #aboutAccessors(): ProblemDraft[] {
    this.#lookAtNewBeans();
    const own = this.#context.index.onAccessors.filter(({ advice }) => advice === this.#rule.advice);
    return [...new Set(own.map(({ method }) => method.label))]
      .filter((label) => !this.#unadvisable.has(label))
      .map((label) => methodMadeAccessor(this.#rule, label));
  }

  #lookAtNewBeans(): void {
    if (this.#wanted.length === 0 && this.#ifReturnTypesMatched === undefined) return;
    const { vocabulary, index, isCandidate } = this.#context;
    for (; this.#beansSeen < vocabulary.beans.length; this.#beansSeen++) {
      const bean = vocabulary.beans[this.#beansSeen];
      const target = index.targetOf(bean);
      if (target === undefined) continue;
      const subject = { target, beanName: bean.name };
      if (this.#wanted.length > 0) this.#lookAtMembers(bean, subject);
      if (!isCandidate(bean)) continue;
      if (this.#wanted.length > 0) this.#lookAtClass(bean, subject);
      this.#lookAtReturnTypes(subject);
    }
  }

  #isWanted({ type }: AnnotationUse): boolean {
    return this.#wanted.some((test) => test(type));
  }

  #lookAtMembers(bean: BeanInfo, subject: Subject): void {
    const { target } = subject;
    for (const owner of target.lineage) {
      for (const member of findRecord(owner)?.members ?? []) {
        const isWanted = member.annotations.some(this.#isWanted, this);
        if (!isWanted || !mayHoldFunction(owner, member) || this.#rule.select(subject) === false) continue;
        if (!this.#context.isCandidate(bean) || isFactoryMethod(member)) {
          this.#hints.push(neverAdvised(this.#rule, bean, memberRow(owner, member)));
        } else if (!isAdvisable(owner, member)) {
          const row = memberRow(owner, member, NOT_ADVISABLE);
          this.#unadvisable.set(row.name, row);
        }
      }
    }
  }

  #lookAtClass(bean: BeanInfo, subject: Subject): void {
    const { catalog, rules } = this.#context;
    const rule = this.#rule;
    const use = catalog.annotationsOf(subject.target.type).find(this.#isWanted, this);
    if (use === undefined) return;
    const testedByAspect = rules
      .filter(({ advice }) => advice.beanName === rule.advice.beanName)
      .flatMap(({ tree }) => annotationsTestedOnClasses(tree));
    if (testedByAspect.some((leaf) => compileAnnotationType(leaf, catalog)(use.type))) return;
    const [actual, meant] = [
      rule.select(subject),
      compilePointcut(withoutWantedAnnotations(rule.tree), catalog)(subject),
    ];
    if (subject.target.methods.some((method) => verdictOn(method, meant) && !verdictOn(method, actual))) {
      this.#hints.push(annotationOnClass(rule, bean, use.type.annotationName));
    }
  }

  /** Notes the methods for which the pointcut's answer depends on a return type that the compiler did not emit. */
  #lookAtReturnTypes(subject: Subject): void {
    if (this.#ifReturnTypesMatched === undefined) return;
    const [actual, possible] = [this.#rule.select(subject), this.#ifReturnTypesMatched(subject)];
    if (actual === possible) return;
    for (const method of subject.target.methods) {
      const differs = Boolean(verdictOn(method, actual)) !== Boolean(verdictOn(method, possible));
      if (differs && method.returnType === undefined) this.#withoutReturnType.add(method.label);
    }
  }
}
