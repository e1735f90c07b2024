export type { Fake } from './replacement';
export { testContext } from './test-context';
export type { TestContextBuilder } from './test-context';
