import type { Class } from '../api/keys';
import { createStandIn } from './stand-in';
import type { BeanState } from './state';

/** Makes the stand-in of a lazy dependency on `beans`. It keeps what `find` gives, unless a scope may end it. */
export function createLazyStandIn(type: Class | undefined, beans: readonly BeanState[], find: () => unknown): unknown {
  const isLasting = beans.every(({ node }) => node.scope === 'singleton' || node.scope === 'prototype');
  let found: { value: unknown } | undefined;
  return createStandIn(type, () => {
    if (found === undefined || !isLasting) found = { value: find() };
    return found.value;
  });
}
