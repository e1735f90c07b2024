export { healthEndpoints, type HealthEndpoints } from './health/endpoints';
export { HealthIndicator, type Health } from './health/indicators';
export type { HealthOptions } from './health/readiness';
export { observe, Observed, observeStart, type ObservedOptions } from './telemetry/observed';
