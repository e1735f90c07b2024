/**
 * The orders of Beanery's own aspects; lower is further out. An aspect of yours with a small `@Order` surrounds them
 * all, and one without an order runs inside them all.
 */
export const AdviceOrder = Object.freeze({
  async: 1_001_000,
  observation: 1_002_000,
  retry: 1_003_000,
  limit: 1_004_000,
  cache: 1_005_000,
  transaction: 1_006_000,
});
