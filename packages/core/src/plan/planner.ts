import { stronglyConnected } from '@beanery/support';
import type { Class } from '../api/keys';
import type { Problem } from '../api/problem';
import type { CheckResult } from '../diagnostics/reporter';
import { NONE, type BeanNode } from './bean-node';
import type { Catalog } from './catalog';
import { Explainer } from './explain';
import { linkBean } from './link-bean';
import type { LinkContext } from './linker';
import type { Links, NodeProblem } from './links';
import { NodeTable } from './node-table';
import { eagerTargetsOf, type CycleGroup, type Plan } from './plan';
import { destroyMethodsAreMeant, namedCallbacksExist } from './rules/callbacks';
import { cyclesCanBeBuilt } from './rules/cycles';
import { factoryBeansAreComplete } from './rules/factory-beans';
import { injectedBeansNeedNoArguments, sharedBeansNeedNoArguments } from './rules/open-arguments';
import type { Rule, RuleContext } from './rules/rule';
import { scopesExist } from './rules/scopes';

const RULES: readonly Rule[] = [
  cyclesCanBeBuilt,
  scopesExist,
  injectedBeansNeedNoArguments,
  namedCallbacksExist,
  destroyMethodsAreMeant,
  factoryBeansAreComplete,
];

/** What the planner knows of one node. The two numbers are versions of the plan. */
interface Entry {
  readonly links: Links;
  readonly linkedAt: number;
  /** When this bean, and all that it needs, was last found sound. */
  checkedAt: number;
  group: CycleGroup | undefined;
}

type Severity = keyof CheckResult;

const NEVER = -1;

/** Builds the {@link Plan}: it links beans and runs the rules over them. It creates no bean. */
export class Planner implements Plan, LinkContext {
  allowCircularReferences = true;
  problemCount = 0;
  parent: Planner | undefined;
  /** Describes, for a key, a decision that would be wrong if a bean of undeclared type turned out to be of that key. */
  readonly assumptions = new Map<Class, () => string>();
  readonly #entries = new NodeTable<Entry>();

  constructor(
    readonly catalog: Catalog,
    private readonly scopeNames: ReadonlySet<string>,
    private readonly isLive: (node: BeanNode) => boolean,
  ) {}

  linksOf(node: BeanNode): Links | undefined {
    return this.#entryOf(node)?.links;
  }

  groupOf(node: BeanNode): CycleGroup | undefined {
    return this.#entryOf(node)?.group;
  }

  /** Whether `node` and all that it needs have been found sound since the definitions last changed. */
  isChecked(node: BeanNode): boolean {
    return this.#entries.get(node)?.checkedAt === this.catalog.planVersion;
  }

  assumeComplete(key: Class, decision: () => string): void {
    if (!this.assumptions.has(key)) this.assumptions.set(key, decision);
  }

  release(node: BeanNode): void {
    this.#entries.release(node);
  }

  /** Links one of this container's nodes, unless that has been done since the definitions last changed. */
  link(node: BeanNode): Links {
    const { planVersion } = this.catalog;
    const known = this.#entries.get(node);
    // A singleton that exists is never rewired.
    if (known !== undefined && (known.linkedAt === planVersion || this.isLive(node))) return known.links;
    const links = linkBean(this, node);
    return this.#entries.set(node, { links, linkedAt: planVersion, checkedAt: NEVER, group: known?.group }).links;
  }

  /** Checks every bean, lazy ones and prototypes too. */
  checkAll(): CheckResult<Problem> {
    this.catalog.forgetPools();
    return this.#check(this.catalog.nodesInFocus, undefined, [...RULES, sharedBeansNeedNoArguments]);
  }

  /** Checks what creating `root` needs, leaving out what has been found sound since the last change. */
  check(root: BeanNode): CheckResult<Problem> {
    return this.#check([root], root, RULES);
  }

  #entryOf(node: BeanNode): Entry | undefined {
    if (node.registry === this.catalog.registry) return this.#entries.get(node);
    return this.parent && this.parent.#entryOf(node);
  }

  #check(roots: readonly BeanNode[], asked: BeanNode | undefined, rules: readonly Rule[]): CheckResult<Problem> {
    // A parent checks its own beans.
    const isOpen = (node: BeanNode): boolean =>
      node.registry === this.catalog.registry && !this.isLive(node) && (asked === undefined || !this.isChecked(node));
    const { planVersion } = this.catalog;
    const nodes: BeanNode[] = [];
    const found: Record<Severity, Map<NodeProblem, BeanNode>> = {
      problems: new Map(),
      warnings: new Map(),
      hints: new Map(),
    };
    const cycles: BeanNode[][] = [];
    this.problemCount = 0;
    const components = stronglyConnected(roots, (node) => {
      if (!isOpen(node)) return NONE;
      const { edges, problems, warnings, hints } = this.link(node);
      nodes.push(node);
      if (problems.length > 0) for (const problem of problems) found.problems.set(problem, node);
      if (warnings.length > 0) for (const warning of warnings) found.warnings.set(warning, node);
      if (hints.length > 0) for (const hint of hints) found.hints.set(hint, node);
      return eagerTargetsOf(edges);
    });
    for (const component of components) if (isOpen(component[0]) && this.#markGroup(component)) cycles.push(component);

    const context: RuleContext = {
      plan: this,
      cycles,
      scopeNames: this.scopeNames,
      isLive: this.isLive,
      fail: (node, problem) => found.problems.set(problem, node),
      warn: (node, problem) => found.warnings.set(problem, node),
      hint: (node, problem) => found.hints.set(problem, node),
    };
    for (const rule of rules) rule(nodes, context);
    if (found.problems.size === 0) for (const node of nodes) (this.#entries.get(node) as Entry).checkedAt = planVersion;
    return this.#explain(nodes, asked, found);
  }

  /** Returns whether the component is a cycle. */
  #markGroup(component: readonly BeanNode[]): boolean {
    const first = this.#entries.get(component[0]) as Entry;
    if (
      component.length === 1 &&
      !first.links.edges.some(({ to, kind }) => to === component[0] && kind !== 'deferred')
    ) {
      first.group = undefined;
      return false;
    }
    const entries = component.map((node) => this.#entries.get(node) as Entry);
    // A group that is still right is kept, because a caller may be holding its lock.
    const isUnchanged = first.group?.length === component.length && entries.every(({ group }) => group === first.group);
    if (!isUnchanged) for (const entry of entries) entry.group = component;
    return true;
  }

  /** Problems are listed in the order in which their beans would be started. */
  #explain(
    nodes: readonly BeanNode[],
    asked: BeanNode | undefined,
    found: Record<Severity, Map<NodeProblem, BeanNode>>,
  ): CheckResult<Problem> {
    if (Object.values(found).every(({ size }) => size === 0)) return {};
    const explainer = new Explainer(this, nodes, asked && [asked]);
    const position = new Map(nodes.map((node, index) => [node, index]));
    const explainAll = (severity: Severity): Problem[] =>
      [...found[severity]]
        .sort(([, left], [, right]) => (position.get(left) ?? 0) - (position.get(right) ?? 0))
        .map(([problem, node]) => explainer.explain(node, problem));
    return { problems: explainAll('problems'), warnings: explainAll('warnings'), hints: explainAll('hints') };
  }
}
