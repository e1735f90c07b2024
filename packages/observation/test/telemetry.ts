import { context, metrics, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';

class ManualReader extends MetricReader {
  protected async onForceFlush() {}
  protected async onShutdown() {}
}

/** Registers OpenTelemetry's SDK with exporters in memory, until it is disposed. */
export function startSdk() {
  const [exporter, reader] = [new InMemorySpanExporter(), new ManualReader()];
  context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
  trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }));
  metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));
  const spans = () => exporter.getFinishedSpans();
  return {
    spans,
    forgetSpans: () => exporter.reset(),
    /** Each span as `parent > name`, in the order in which they ended. */
    tree: () =>
      spans().map(({ name, parentSpanContext }) => {
        const parent = spans().find((span) => span.spanContext().spanId === parentSpanContext?.spanId);
        return parent === undefined ? name : `${parent.name} > ${name}`;
      }),
    metrics: async () => (await reader.collect()).resourceMetrics.scopeMetrics.flatMap((scope) => scope.metrics),
    [Symbol.dispose]() {
      for (const api of [context, trace, metrics]) api.disable();
    },
  };
}
