import type { Class } from '@beanery/core';
import { classInfo, decoratedClasses, origins } from '@beanery/core/spi';
import { nearestNames } from '@beanery/support';
import { problemsAt, type Origin } from '../advice/origin';
import { badBinding, boundNamesOf } from '../pointcut/binding';
import { memoize, type Catalog } from '../pointcut/catalog';
import type { PointcutSource } from '../pointcut/contracts';
import { badReference, linkPointcut, tooLarge, type NamedTree } from '../pointcut/link';
import { DEEPEST_POINTCUT } from '../pointcut/scanner';
import type { DeclaredParameters, NamePattern, PointcutTree, Reference } from '../pointcut/tree';
import { syntaxOf } from '../pointcut/tree-pointcut';
import { compileName } from '../pointcut/type-patterns';
import { readDecorator } from './advice-signature';
import { NAMED_POINTCUT, pointcutHolders } from './decorators';
import type { ProblemLog } from './problem-log';

/** The pointcuts that a bare `name()` can mean. */
export type PointcutScope = ReadonlyMap<string, WrittenPointcut>;

export interface WrittenPointcut {
  readonly pointcut: PointcutSource;
  readonly origin: Origin;
  readonly scope: PointcutScope;
  /** It is absent for a pointcut of XML, which binds the parameters of whatever advice uses it. */
  readonly parameters?: DeclaredParameters;
  /** `arg-names` may also list the join point, so there a name that is not bound is no error. */
  readonly mayLeaveUnbound?: boolean;
}

/** Abandons a pointcut that uses a wrong one, whose own problem has been reported. */
class AlreadyReported extends Error {}

/** Links the pointcuts of one container, and reports each problem once, at the pointcut that has it. */
export class NamedPointcuts {
  readonly #trees = new Map<WrittenPointcut, PointcutTree | undefined>();
  readonly #open = new Set<WrittenPointcut>();

  constructor(
    private readonly catalog: Catalog,
    private readonly beanTypes: () => readonly Class[],
    private readonly log: ProblemLog,
  ) {}

  /** A subclass's pointcut replaces one of the same name, for inherited advice too. */
  readonly scopeOf: (type: Class) => PointcutScope = memoize((type) => {
    const scope = new Map<string, WrittenPointcut>();
    for (const { owner, member, attributes } of classInfo(type).annotatedMembers(NAMED_POINTCUT)) {
      const name = String(member.name);
      const origin = { label: `@Pointcut ${origins.simpleNameOf(owner)}.${name}`, source: member.site };
      const decorated = readDecorator(attributes, undefined, origin, this.log);
      const written = { pointcut: '', ...decorated, origin, scope };
      if (decorated === undefined) this.#trees.set(written, undefined);
      scope.set(name, written);
    }
    return scope;
  });

  /** Gives `undefined` for a pointcut that has a problem. */
  link(written: WrittenPointcut): PointcutTree | undefined {
    if (this.#trees.has(written)) return this.#trees.get(written);
    let tree: PointcutTree | undefined;
    this.#open.add(written);
    try {
      const linked = this.#linkWith(written, written.parameters);
      assertAllBound(written, boundNamesOf(linked));
      tree = linked;
    } catch (error) {
      if (!(error instanceof AlreadyReported)) this.log.problems.push(...problemsAt(written.origin, error));
    } finally {
      this.#open.delete(written);
    }
    this.#trees.set(written, tree);
    return tree;
  }

  #linkWith({ pointcut, scope }: WrittenPointcut, parameters: DeclaredParameters | undefined): PointcutTree {
    return linkPointcut(syntaxOf(pointcut), (reference) => this.#resolve(reference, scope, parameters), parameters);
  }

  #resolve(reference: Reference, ownScope: PointcutScope, parameters: DeclaredParameters | undefined): NamedTree {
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
    if (written.parameters !== undefined) return { tree, formals: [...written.parameters.keys()] };
    return { tree: parameters?.size ? this.#linkWith(written, parameters) : tree, formals: [] };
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

function assertAllBound({ parameters, mayLeaveUnbound }: WrittenPointcut, bound: readonly string[]): void {
  const unbound = [...(parameters?.keys() ?? [])].find((name) => !bound.includes(name));
  if (unbound === undefined || mayLeaveUnbound) return;
  throw badBinding(
    `The parameter "${unbound}" is declared, but the pointcut does not bind it.`,
    'write it in args, target, this, @annotation, @within, @target or @args, or remove it from bind.',
  );
}
