import { types } from 'node:util';
import type { ProblemDraft } from '@beanery/core';
import {
  Capability,
  classInfo,
  declaredDestroyCallbacksOf,
  INFERRED_DESTROY_METHOD,
  markers,
  overlookedCloseMethodOf,
  type BeanNode,
  type BeanState,
  type CheckResult,
  type Container,
} from '@beanery/core/spi';
import { classOf, hasMethod, reachableFrom } from '@beanery/support';
import { isLifecycle, isSmart } from './lifecycle-processor';

/** Finds the singletons that look as if the context would start or close them, when it will not. */
export function checkUnmanagedBeans(container: Container): CheckResult {
  const hints: ProblemDraft[] = [];
  const lifecycles: BeanState[] = [];
  for (const node of container.catalog.nodesInFocus) {
    const mayBeLifecycle = (node.capabilities & Capability.lifecycle) !== 0 || !node.constructed;
    if (!mayBeLifecycle || node.scope !== 'singleton' || node.kind !== 'defined') continue;
    const bean = container.states.of(node);
    if (isLifecycle(shapeOf(bean))) lifecycles.push(bean);
    else if (node.definition.destroyMethodName === INFERRED_DESTROY_METHOD)
      hints.push(...unclosed(node, shapeOf(bean)));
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

function unclosed(node: BeanNode, shape: unknown): ProblemDraft[] {
  // A proxy stands for an object that someone else closes, and only an instance shows that a class is a stream.
  if (types.isProxy(shape) || (shape === node.prototype && hasMethod(shape, 'pipe'))) return [];
  const method = overlookedCloseMethodOf(shape, node.definition);
  const type = shape === node.prototype ? node.type : classOf(shape);
  if (method === undefined || declaredDestroyCallbacksOf(shape, type, node.keys).length > 0) return [];
  return [
    {
      code: 'not-closed',
      message: `'${node.beanName}' has ${method}(), which the context will not call when it closes.`,
      bean: node.beanName,
      location: node.location,
      fix: `say destroyMethod: '${method}', or destroyMethod: '' if the bean needs no closing.`,
    },
  ];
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
