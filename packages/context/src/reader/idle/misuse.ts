import type { CheckResult } from '@beanery/core/spi';

/** A decorator that does not do what it seems to. */
export interface Misuse {
  /** Whether this is an error, a warning or a hint. */
  readonly list: keyof CheckResult;
  readonly code: string;
  /** The rest of a sentence that starts with the name of the bean, class or member. */
  readonly complaint: string;
  readonly fix: string;
}
