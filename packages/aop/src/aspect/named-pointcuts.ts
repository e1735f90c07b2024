import type { Class, ProblemDraft } from '@beanery/core';
import { classInfo, decoratedClasses, origins, problemsOf } from '@beanery/core/spi';
import { nearestNames } from '@beanery/support';
import { placeOf, type Origin } from '../advice/rule';
import { memoize, type Catalog } from '../pointcut/catalog';
import type { PointcutSource } from '../pointcut/contracts';
import { badReference, linkPointcut, tooLarge } from '../pointcut/link';
import { DEEPEST_POINTCUT } from '../pointcut/scanner';
import type { NamePattern, PointcutTree, Reference } from '../pointcut/tree';
import { syntaxOf } from '../pointcut/tree-pointcut';
import { compileName } from '../pointcut/type-patterns';
import { NAMED_POINTCUT, pointcutHolders } from './decorators';

/** The pointcuts that a bare `name()` can mean. */
export type PointcutScope = ReadonlyMap<string, WrittenPointcut>;

export interface WrittenPointcut {
  readonly pointcut: PointcutSource;
  readonly origin: Origin;
  readonly scope: PointcutScope;
}

/** Abandons a pointcut that uses a faulty one, whose own problem says all there is to say. */
class AlreadyReported extends Error {}

/** Links the pointcuts of one container, and reports each fault once, at the pointcut that has it. */
export class NamedPointcuts {
  readonly #trees = new Map<WrittenPointcut, PointcutTree | undefined>();
  readonly #open = new Set<WrittenPointcut>();

  constructor(
    private readonly catalog: Catalog,
    private readonly beanTypes: () => Class[],
    private readonly report: (problem: ProblemDraft) => void,
  ) {}

  /** A subclass's pointcut replaces one of the same name, for inherited advice too. */
  readonly scopeOf: (type: Class) => PointcutScope = memoize((type) => {
    const scope = new Map<string, WrittenPointcut>();
    for (const { owner, member, attributes } of classInfo(type).annotatedMembers(NAMED_POINTCUT)) {
      const name = String(member.name);
      const origin = { label: `@Pointcut ${origins.simpleNameOf(owner)}.${name}`, source: member.site };
      scope.set(name, { pointcut: attributes, origin, scope });
    }
    return scope;
  });

  /** `undefined` for a faulty pointcut. */
  link(written: WrittenPointcut): PointcutTree | undefined {
    if (this.#trees.has(written)) return this.#trees.get(written);
    let tree: PointcutTree | undefined;
    this.#open.add(written);
    try {
      tree = linkPointcut(syntaxOf(written.pointcut), (reference) => this.#resolve(reference, written.scope));
    } catch (error) {
      if (!(error instanceof AlreadyReported)) problemsAt(written.origin, error).forEach(this.report);
    } finally {
      this.#open.delete(written);
    }
    this.#trees.set(written, tree);
    return tree;
  }

  #resolve(reference: Reference, ownScope: PointcutScope): PointcutTree {
    const { owner, name } = reference;
    const scope = owner === undefined ? ownScope : this.scopeOf(this.#ownerOf(reference, owner));
    const written = scope.get(name);
    if (written === undefined) {
      const [nearest] = nearestNames(name, scope.keys());
      const fix = nearest ? `write ${nearest}().` : 'declare it with @Pointcut, or name its class, as in Other.name().';
      throw badReference(reference, `There is no pointcut named ${name}()${owner ? ` in ${owner.text}` : ''}.`, fix);
    }
    if (this.#open.has(written)) {
      throw badReference(reference, `The pointcut ${name}() is defined in terms of itself.`, 'break the circle.');
    }
    if (this.#open.size > DEEPEST_POINTCUT) throw tooLarge();
    const tree = this.link(written);
    if (tree === undefined) throw new AlreadyReported();
    return tree;
  }

  /** The container's own beans come first, so that a class of the same name elsewhere does not get in the way. */
  #ownerOf(reference: Reference, owner: NamePattern): Class {
    const hasName = compileName(owner, this.catalog);
    const isOwner = (type: Class): boolean => hasName(type) && this.scopeOf(type).size > 0;
    const beans = this.beanTypes().filter(isOwner);
    const found = [...new Set(beans.length > 0 ? beans : [...pointcutHolders, ...decoratedClasses()].filter(isOwner))];
    if (found.length === 1) return found[0];
    if (found.length === 0) {
      const fix = 'check the name, and make that class an @Aspect of this context.';
      throw badReference(reference, `There is no class named ${owner.text} that declares pointcuts.`, fix);
    }
    const names = found.map((type) => this.catalog.segmentsOf(type).join('.')).join(', ');
    throw badReference(reference, `${owner.text} could be any of ${names}.`, 'write its qualified name.');
  }
}

/** The problems of a `BeansException`, as faults of what was written at `origin`. */
export function problemsAt(origin: Origin, error: unknown): ProblemDraft[] {
  return problemsOf(error).map((problem) => ({
    ...problem,
    ...placeOf(origin),
    path: undefined,
    message: `${origin.label}: ${problem.message}`,
  }));
}
