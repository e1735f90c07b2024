export { ConcurrencyLimit, InvocationRejectedException } from './concurrency-limit';
export type { ConcurrencyLimitAttributes, ConcurrencyLimitOptions } from './concurrency-limit';
export type { RetryOptions } from './retry-policy';
export { Retryable } from './retryable';
