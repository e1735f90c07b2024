import type { Bean } from './bean';
import type { Container } from './container';

/**
 * The beans that callers could not wait for, kept until the last such creation has ended. Two of them that ask for each
 * other would otherwise restart each other for ever, as each one's failure frees it to be begun again.
 */
const givenUp = new WeakMap<Container, { readonly beans: Set<Bean>; running: number }>();

export function wasGivenUp(bean: Bean): boolean {
  return givenUp.get(bean.container)?.beans.has(bean) ?? false;
}

/** Lets `creation` go on without the caller who began it. */
export function giveUp(bean: Bean, creation: Promise<void>): Promise<void> {
  const entry = givenUp.get(bean.container) ?? { beans: new Set(), running: 0 };
  givenUp.set(bean.container, entry);
  entry.beans.add(bean);
  entry.running++;
  return creation.finally(() => {
    if (--entry.running === 0) givenUp.delete(bean.container);
  });
}
