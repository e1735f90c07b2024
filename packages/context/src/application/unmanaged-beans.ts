import type { ProblemDraft } from '@beanery/core';
import {
  Capability,
  checkIsClosed,
  classInfo,
  markers,
  type BeanNode,
  type BeanState,
  type CheckResult,
  type Container,
} from '@beanery/core/spi';
import { hasMethod, reachableFrom } from '@beanery/support';
import { isLifecycle, isSmart, startsWithContext } from './lifecycle-processor';

/** Finds the singletons that look as if the context would start or close them, when it will not. */
export function checkUnmanagedBeans(container: Container): CheckResult {
  const hints: ProblemDraft[] = [];
  const lifecycles: BeanState[] = [];
  for (const node of container.catalog.nodesInFocus) {
    const mayBeLifecycle = (node.capabilities & Capability.lifecycle) !== 0 || !node.constructed;
    if (!mayBeLifecycle || node.kind !== 'defined') continue;
    const bean = container.states.of(node);
    if (node.scope !== 'singleton') hints.push(...unstartable(node));
    else if (isLifecycle(shapeOf(bean))) lifecycles.push(bean);
    else hints.push(...checkIsClosed(node, shapeOf(bean)));
  }
  const smart = lifecycles.filter((bean) => isSmart(shapeOf(bean)));
  if (smart.length === lifecycles.length) return { hints };
  const started = reachableFrom(smart, (bean) => container.dependenciesOf(bean));
  return { hints: [...hints, ...lifecycles.filter((bean) => !started.has(bean)).flatMap(unstarted)] };
}

/** Until the bean exists, its declared class is all that can be asked. */
function shapeOf({ ready, instance, node }: BeanState): unknown {
  return ready ? instance : node.prototype;
}

function unstarted(bean: BeanState): ProblemDraft[] {
  const { beanName, location, definition, type } = bean.node;
  const mayStartItself =
    !!definition.initMethodName ||
    hasMethod(shapeOf(bean), 'afterPropertiesSet') ||
    (type !== undefined && classInfo(type).annotatedMembers(markers.postConstruct).length > 0);
  if (mayStartItself || hasMethod(shapeOf(bean), 'isAutoStartup')) return [];
  return [
    {
      code: 'not-started',
      message: `'${beanName}' has start(), stop() and isRunning() but no getPhase(), so a refresh does not start it.`,
      bean: beanName,
      location,
      fix: 'add getPhase(). If it is to wait for context.start(), add an isAutoStartup() that returns false.',
    },
  ];
}

function unstartable(node: BeanNode): ProblemDraft[] {
  if (!startsWithContext(node)) return [];
  const { beanName, location, scope } = node;
  return [
    {
      code: 'not-started',
      message: `'${beanName}' is a SmartLifecycle of the scope ${scope}, and the context starts and stops only singletons.`,
      bean: beanName,
      location,
      fix: 'make it a singleton. If you start each instance yourself, add an isAutoStartup() that returns false.',
    },
  ];
}
