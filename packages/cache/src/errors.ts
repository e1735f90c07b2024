import { BeansException, shareAcrossCopies } from 'beanery';

/** A key or a value cannot be cached, or the store did not take a change. `@Retryable` never retries it. */
export class CacheException extends BeansException {
  static {
    // Spelled out, so that the name survives a minifier.
    this.prototype.name = 'CacheException';
  }
}

shareAcrossCopies('beanery/cache', { CacheException });

/** The text of anything that user code or a store may throw. */
export function reasonOf(error: unknown): string {
  return String((error as Partial<Error> | null | undefined)?.message || error);
}
