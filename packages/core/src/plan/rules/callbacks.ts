import { hasMethod, nearestNames } from '@beanery/support';
import { Capability } from '../../classes/capabilities';
import { classInfo } from '../../classes/class-info';
import { memberNamesOf, type Shape } from '../../classes/methods';
import { destroyCallbacksOf, missingCallbacksOf } from '../../definition/callbacks';
import { markers } from '../../metadata/markers';
import { findUse } from '../../metadata/reflection';
import type { BeanNode } from '../bean-node';
import type { NodeProblem } from '../links';
import type { Rule } from './rule';

/** A named init or destroy method must exist. A product's class shows only once it is made, and is checked then. */
export const namedCallbacksExist: Rule = (nodes, context) => {
  for (const node of nodes) {
    const { type, definition } = node;
    if (!node.constructed || type === undefined || !(definition.initMethodName || definition.destroyMethodName))
      continue;
    // An arrow function in a field is not on the prototype, but its name is in the class's source.
    const mayBeField = (name: string): boolean =>
      new RegExp(`(?<![\\w$])${name.replace(/\W/g, '\\$&')}\\s*=`).test(String(type));
    for (const problem of missingCallbackProblems(node, type.prototype, mayBeField)) context.fail(node, problem);
  }
};

export function missingCallbackProblems(
  node: BeanNode,
  shape: Shape,
  isExcused = (_name: string): boolean => false,
): NodeProblem[] {
  return missingCallbacksOf(shape, node.definition)
    .filter(({ name }) => !isExcused(name))
    .map(({ kind, name }) => {
      const [nearest] = nearestNames(name, memberNamesOf(shape));
      return {
        code: 'unknown-method',
        message: `'${node.beanName}' names the ${kind} method ${name}(), which it does not have.`,
        fix: nearest === undefined ? 'add the method, or correct the name.' : `did you mean ${nearest}()?`,
      };
    });
}

/** People coming from Spring expect `destroy()` to be called. */
export const destroyMethodsAreMeant: Rule = (nodes, context) => {
  for (const node of nodes) {
    const { type, prototype: shape, definition } = node;
    if (
      !(node.capabilities & Capability.disposable) ||
      !node.constructed ||
      type === undefined ||
      node.scope === 'prototype' ||
      definition.destroyMethodName !== undefined
    )
      continue;
    if (
      !hasMethod(shape, 'destroy') ||
      shape.destroy.length > 0 ||
      !findUse(classInfo(type).annotations, markers.component)
    )
      continue;
    if (destroyCallbacksOf(shape, type, node.keys, definition).length > 0) continue;
    context.warn(node, {
      code: 'destroy-not-called',
      message: `'${node.beanName}' has a destroy() method that the container will not call.`,
      fix: `mark it @PreDestroy, or add @Implements(DisposableBean). If it is not for shutdown, say destroyMethod: ''.`,
    });
  }
};
