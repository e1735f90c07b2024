import type { Histogram, MeterProvider, Tracer, TracerProvider } from '@opentelemetry/api';
import { BeansException } from 'beanery';

type Api = typeof import('@opentelemetry/api');

const INSTRUMENTATION_SCOPE = 'beanery';

/** The SDK's default buckets suit milliseconds, and durations are recorded in seconds. */
const BUCKETS = [0.0005, 0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];

let api: Api | undefined;
let tracing: { provider: TracerProvider; tracer: Tracer } | undefined;
let metering: { provider: MeterProvider; durations: Histogram } | undefined;

/** Loads the optional peer on first use, so that the health endpoints work without it. */
export function openTelemetry(): Api {
  try {
    return (api ??= require('@opentelemetry/api') as Api);
  } catch (cause) {
    const message = 'Observation needs the package @opentelemetry/api, which cannot be loaded.';
    throw new BeansException({ code: 'missing-package', message, cause, fix: 'run npm install @opentelemetry/api.' });
  }
}

/** The provider is looked up each time, because an SDK may be registered after the first call, as by a bean. */
export function tracer(): Tracer {
  const provider = openTelemetry().trace.getTracerProvider();
  if (tracing?.provider !== provider) tracing = { provider, tracer: provider.getTracer(INSTRUMENTATION_SCOPE) };
  return tracing.tracer;
}

export function durationHistogram(): Histogram {
  const provider = openTelemetry().metrics.getMeterProvider();
  if (metering?.provider !== provider) {
    const durations = provider.getMeter(INSTRUMENTATION_SCOPE).createHistogram('beanery.method.duration', {
      description: 'The duration of calls of observed methods.',
      unit: 's',
      advice: { explicitBucketBoundaries: BUCKETS },
    });
    metering = { provider, durations };
  }
  return metering.durations;
}
