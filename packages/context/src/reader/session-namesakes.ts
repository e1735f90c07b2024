import type { ProblemDraft } from '@beanery/core';
import type { BeanNode, CheckResult, Registry } from '@beanery/core/spi';
import { explicitNameOf } from './definitions';

const NUMBER_SUFFIX = /#\d+$/;

/**
 * A session stores state under the bean's name. Beans with one default name are numbered in the order of registration,
 * so a change of that order would give each of them the state of another.
 */
export function checkSessionNamesakes(nodes: readonly BeanNode[], registry: Registry): CheckResult {
  const hints: ProblemDraft[] = [];
  for (const node of nodes) {
    if (node.scope !== 'session') continue;
    const { beanName, location, type } = node;
    if (type !== undefined && explicitNameOf(type) === beanName) continue;
    const namesakes = namesakesOf(beanName, registry);
    if (namesakes.length < 2 || !namesakes.includes(beanName)) continue;
    hints.push({
      code: 'session-namesakes',
      message: `The beans '${namesakes.join("', '")}' are named in the order of their registration. If that order changes, '${beanName}' loses its session state or gets that of another.`,
      bean: beanName,
      location,
      fix: `give each a name, as in @Component('${beanName}'), which keeps the state that is stored now.`,
    });
  }
  return { hints };
}

/** The registry keeps no list when another bean has been given the plain name explicitly. */
function namesakesOf(beanName: string, registry: Registry): readonly string[] {
  const plainName = beanName.replace(NUMBER_SUFFIX, '');
  const isNumbered = (name: string): boolean => name !== plainName && name.replace(NUMBER_SUFFIX, '') === plainName;
  return registry.namesakesOf(plainName) ?? (isNumbered(beanName) ? registry.names.filter(isNumbered) : []);
}
