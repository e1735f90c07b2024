import { eagerDependenciesOf } from '../bean-node';
import type { Rule } from './rule';

/** A bean that only `getBean` with arguments can make cannot be injected. */
export const injectedBeansNeedNoArguments: Rule = (nodes, context) => {
  if (nodes.every((node) => node.links?.openArguments.length === 0)) return;
  for (const node of new Set(nodes.flatMap(eagerDependenciesOf))) {
    if (!node.ready) for (const { fault } of node.links?.openArguments ?? []) context.fail(node, fault);
  }
};

/** A context makes every bean but a prototype by itself, with nobody to ask for arguments. */
export const sharedBeansNeedNoArguments: Rule = (nodes, context) => {
  for (const node of nodes) {
    if (node.scope !== 'prototype') for (const { fault } of node.links?.openArguments ?? []) context.fail(node, fault);
  }
};
