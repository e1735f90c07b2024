import type { BeanHost, BeanState } from './state';

/**
 * The beans that callers could not wait for, kept until the last such creation has ended. Two of them that ask for each
 * other would otherwise restart each other for ever, as each one's failure frees it to be begun again.
 */
const givenUp = new WeakMap<BeanHost, { readonly beans: Set<BeanState>; running: number }>();

export function wasGivenUp(bean: BeanState): boolean {
  return givenUp.get(bean.host)?.beans.has(bean) ?? false;
}

/** Lets `creation` go on without the caller who began it. Its failure can then only be logged. */
export function giveUp(bean: BeanState, creation: Promise<void>): void {
  const { host } = bean;
  const entry = givenUp.get(host) ?? { beans: new Set(), running: 0 };
  givenUp.set(host, entry);
  entry.beans.add(bean);
  entry.running++;
  creation
    .finally(() => {
      if (--entry.running === 0) givenUp.delete(host);
    })
    .catch((error: unknown) => {
      if (host.gate.isOpen)
        host.reporter.logger.error('A bean failed after its caller had given up waiting for it.', error);
    });
}
