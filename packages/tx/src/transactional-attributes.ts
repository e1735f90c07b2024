import { Duration, type AnnotationSupport } from 'beanery';
import { TransactionDefinition, type TransactionOptions } from './definition';

/** The options of {@link Transactional}. Here `timeout` may also be a placeholder, such as `'${db.timeout:5s}'`. */
export interface TransactionalOptions extends TransactionOptions {
  /** The name or qualifier of the manager's bean. It is needed where there are several, and none is `@Primary`. */
  readonly manager?: string;
}

/** Throws if an option is wrong. */
export function definitionOf(
  label: string,
  { manager: _manager, timeout, ...options }: TransactionalOptions,
  support: Pick<AnnotationSupport, 'resolve'>,
): TransactionDefinition {
  const milliseconds = typeof timeout === 'string' ? support.resolve(timeout, Duration) : timeout;
  return new TransactionDefinition(label, { ...options, timeout: milliseconds });
}
