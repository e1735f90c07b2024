import type { BeanNode } from '../bean-node';
import { eagerTargetsOf, edgesOf } from '../plan';
import type { Rule, RuleContext } from './rule';

/** A bean that only `getBean` with arguments can make cannot be injected. */
export const injectedBeansNeedNoArguments: Rule = (nodes, context) => {
  const { plan } = context;
  if (nodes.every((node) => plan.linksOf(node)?.openArguments.length === 0)) return;
  for (const node of new Set(nodes.flatMap((each) => eagerTargetsOf(edgesOf(plan, each))))) {
    if (!context.isLive(node)) failOpenArguments(node, context);
  }
};

/** A context makes every bean but a prototype by itself, with nobody to ask for arguments. */
export const sharedBeansNeedNoArguments: Rule = (nodes, context) => {
  for (const node of nodes) if (node.scope !== 'prototype') failOpenArguments(node, context);
};

function failOpenArguments(node: BeanNode, context: RuleContext): void {
  context.plan.linksOf(node)?.openArguments.forEach(({ problem }) => context.fail(node, problem));
}
