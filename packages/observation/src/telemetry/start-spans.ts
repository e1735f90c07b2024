import type { BeanDescription, ContextDescription } from 'beanery';
import { openTelemetry, tracer } from './opentelemetry';

type CreatedBean = BeanDescription & Required<Pick<BeanDescription, 'startedAt' | 'readyAt'>>;

/**
 * Records a span for a start that has ended, with a child for each singleton that it created. They are recorded
 * afterwards, so that an SDK which is itself a bean sees the beans that were created before it.
 */
export function recordStart({ beans }: ContextDescription): void {
  const { context, trace } = openTelemetry();
  const created = beans.filter((bean): bean is CreatedBean => bean.readyAt !== undefined);
  const now = Date.now();
  const startTime = created.reduce((earliest, { startedAt }) => Math.min(earliest, startedAt), now);
  const start = tracer().startSpan('beanery.start', { startTime });
  const parent = trace.setSpan(context.active(), start);
  for (const { name, type, startedAt, readyAt } of created) {
    const attributes = { 'beanery.bean.name': name, 'beanery.bean.type': type };
    tracer().startSpan(`create ${name}`, { startTime: startedAt, attributes }, parent).end(readyAt);
  }
  start.end(created.reduce((latest, { readyAt }) => Math.max(latest, readyAt), now));
}
