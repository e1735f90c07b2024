import { stronglyConnected } from '@beanery/support';
import type { Class } from '../api/keys';
import type { Problem } from '../api/problem';
import { eagerDependenciesOf, NONE, type BeanNode, type Fault, type Links } from './bean-node';
import type { Catalog } from './catalog';
import { Explainer } from './explain';
import { linkBean } from './link-bean';
import type { LinkContext } from './linker';
import { destroyMethodsAreMeant, namedCallbacksExist } from './rules/callbacks';
import { cyclesCanBeBuilt } from './rules/cycles';
import { injectedBeansNeedNoArguments, sharedBeansNeedNoArguments } from './rules/open-arguments';
import type { Rule } from './rules/rule';
import { scopesExist } from './rules/scopes';

const RULES: readonly Rule[] = [
  cyclesCanBeBuilt,
  scopesExist,
  injectedBeansNeedNoArguments,
  namedCallbacksExist,
  destroyMethodsAreMeant,
];

export interface Findings {
  readonly problems: Problem[];
  readonly warnings: Problem[];
}

/** Links beans and runs the rules over them. It creates no bean. */
export class Planner implements LinkContext {
  allowCircularReferences = true;
  faultCount = 0;
  readonly scopeNames = new Set(['singleton', 'prototype', 'request', 'session']);
  /** For a key, a decision that a bean of undeclared type would falsify by turning out to be of that key. */
  readonly assumptions = new Map<Class, () => string>();

  constructor(
    readonly catalog: Catalog,
    private readonly isOwn: (node: BeanNode) => boolean,
  ) {}

  assumeComplete(key: Class, decision: () => string): void {
    if (!this.assumptions.has(key)) this.assumptions.set(key, decision);
  }

  /** Makes the next check link every bean again, for when values convert differently than they did. */
  relink(): void {
    for (const node of this.catalog.nodes) node.linkedAt = node.checkedAt = -1;
  }

  /** Checks every bean, lazy ones and prototypes too. */
  checkAll(): Findings {
    return this.#check(this.catalog.nodesInFocus, undefined, [...RULES, sharedBeansNeedNoArguments]);
  }

  /** Checks what creating `root` needs, leaving out what has been found sound since the last change. */
  check(root: BeanNode): Findings {
    // Reading the nodes brings `root` up to date with its definition.
    void this.catalog.nodes;
    return this.#check([root], root, RULES);
  }

  #check(roots: readonly BeanNode[], asked: BeanNode | undefined, rules: readonly Rule[]): Findings {
    const { epoch } = this.catalog;
    // A parent checks its own beans, and a singleton that exists is never rewired.
    const isOpen = (node: BeanNode): boolean =>
      !node.ready && this.isOwn(node) && (asked === undefined || node.checkedAt !== epoch);
    const nodes: BeanNode[] = [];
    this.faultCount = 0;
    const components = stronglyConnected(roots, (node) => {
      if (!isOpen(node)) return NONE;
      if (node.linkedAt !== epoch) node.links = trimmed(linkBean(this, node));
      node.linkedAt = epoch;
      nodes.push(node);
      return eagerDependenciesOf(node);
    });
    for (const component of components) if (isOpen(component[0])) markGroup(component);

    const faults = new Map<Fault, BeanNode>();
    const warnings = new Map<Fault, BeanNode>();
    for (const node of nodes) {
      for (const fault of node.links?.faults ?? NONE) faults.set(fault, node);
      for (const warning of node.links?.warnings ?? NONE) warnings.set(warning, node);
    }
    const { allowCircularReferences, scopeNames } = this;
    for (const rule of rules) {
      rule(nodes, {
        allowCircularReferences,
        scopeNames,
        fail: (node, fault) => faults.set(fault, node),
        warn: (node, fault) => warnings.set(fault, node),
      });
    }
    if (faults.size === 0) for (const node of nodes) node.checkedAt = epoch;
    return explain(nodes, asked, faults, warnings);
  }
}

/** An array that has grown by `push` has room for 16 more, and these two are kept for every bean. */
function trimmed(links: Links): Links {
  links.args = links.args.slice();
  links.edges = links.edges.slice();
  return links;
}

function markGroup(component: readonly BeanNode[]): void {
  const first = component[0];
  const isCycle = component.length > 1 || first.edges.some(({ to, kind }) => to === first && kind !== 'deferred');
  // A group that is still right is kept, because a caller may be holding its lock.
  const isUnchanged = first.group?.length === component.length && component.every(({ group }) => group === first.group);
  if (!isCycle || !isUnchanged) for (const node of component) node.group = isCycle ? component : undefined;
}

/** Faults are listed in the order in which their beans would be started. */
function explain(nodes: readonly BeanNode[], asked: BeanNode | undefined, ...lists: Map<Fault, BeanNode>[]): Findings {
  if (lists.every((faults) => faults.size === 0)) return { problems: [], warnings: [] };
  const explainer = new Explainer(nodes, asked && [asked]);
  const position = new Map(nodes.map((node, index) => [node, index]));
  const [problems, warnings] = lists.map((faults) =>
    [...faults]
      .sort(([, left], [, right]) => (position.get(left) ?? 0) - (position.get(right) ?? 0))
      .map(([fault, node]) => explainer.explain(node, fault)),
  );
  return { problems, warnings };
}
