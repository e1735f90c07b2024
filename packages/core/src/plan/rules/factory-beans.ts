import { hasMethod } from '@beanery/support';
import { Capability } from '../../classes/capabilities';
import { Role } from '../../classes/roles';
import type { Rule } from './rule';

/** In Spring, `isSingleton` has a default, so a FactoryBean that is ported from there often lacks it. */
export const factoryBeansAreComplete: Rule = (nodes, context) => {
  for (const node of nodes) {
    const { capabilities, roles, kind, prototype } = node;
    if (!(capabilities & Capability.extensionPoint) || roles & Role.factoryBean || kind !== 'defined') continue;
    if (!hasMethod(prototype, 'getObject') || !hasMethod(prototype, 'getObjectType')) continue;
    context.hint(node, {
      code: 'not-a-factory-bean',
      message: `'${node.beanName}' has getObject() and getObjectType() but no isSingleton(), so it is not a FactoryBean.`,
      fix: 'add isSingleton(), if the name is to stand for what getObject() gives.',
    });
  }
};
