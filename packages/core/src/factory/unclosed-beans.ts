import { types } from 'node:util';
import { classOf, hasMethod } from '@beanery/support';
import type { ProblemDraft } from '../api/problem';
import { INFERRED_DESTROY_METHOD, overlookedCloseMethodOf } from '../closing/closer';
import { declaredDestroyCallbacksOf } from '../definition/callbacks';
import type { BeanNode } from '../plan/bean-node';

/** Gives a hint for a singleton that looks as if it needs closing, when nothing closes it. `shape` is it or its prototype. */
export function checkIsClosed(node: BeanNode, shape: unknown): ProblemDraft[] {
  if (node.definition.destroyMethodName !== INFERRED_DESTROY_METHOD) return [];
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
