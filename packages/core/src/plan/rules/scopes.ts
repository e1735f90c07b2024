import { nearestNames } from '@beanery/support';
import type { Rule } from './rule';

export const scopesExist: Rule = (nodes, context) => {
  for (const node of nodes) {
    if (context.scopeNames.has(node.scope) || node.kind === 'product' || node.isInner) continue;
    const [nearest] = nearestNames(node.scope, context.scopeNames);
    context.fail(node, {
      code: 'unknown-scope',
      message: `'${node.beanName}' has the scope "${node.scope}", which does not exist. Known: ${[...context.scopeNames].join(', ')}.`,
      fix:
        nearest === undefined
          ? `call registerScope('${node.scope}', scope) before refresh.`
          : `did you mean "${nearest}"?`,
    });
  }
};
