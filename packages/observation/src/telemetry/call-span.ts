import { types } from 'node:util';
import type { Attributes, Span } from '@opentelemetry/api';
import type { ProceedingJoinPoint } from 'beanery';
import { durationHistogram, openTelemetry, tracer } from './opentelemetry';

/** How the calls of one method of one bean are labelled. It holds nothing of any call. */
export interface Labels {
  readonly name: string;
  readonly attributes: Attributes;
}

/** Runs a call as the active span, and records how long it takes. A synchronous method stays synchronous. */
export function runInSpan(call: ProceedingJoinPoint, { name, attributes }: Labels): unknown {
  return tracer().startActiveSpan(name, { attributes }, (span) => {
    const startedAt = performance.now();
    function end(outcome: Attributes): void {
      durationHistogram().record((performance.now() - startedAt) / 1000, outcome);
      span.end();
    }
    function succeed(result: unknown): unknown {
      end(attributes);
      return result;
    }
    function fail(error: unknown): never {
      end({ ...attributes, 'error.type': recordFailure(span, error) });
      throw error;
    }

    let result: unknown;
    try {
      result = call.proceed();
    } catch (error) {
      return fail(error);
    }
    // Any other thenable is a plain result, because calling `then` on a query builder would run its query.
    return types.isPromise(result) ? result.then(succeed, fail) : succeed(result);
  });
}

/** Returns the error's type. A thrown value that is not an error may be the application's data, and is not recorded. */
function recordFailure(span: Span, error: unknown): string {
  const isError = error instanceof Error || types.isNativeError(error);
  const type = isError ? typeOf(error) : '_OTHER';
  if (isError) span.recordException(error);
  span.setAttribute('error.type', type);
  span.setStatus({ code: openTelemetry().SpanStatusCode.ERROR, message: isError ? error.message : undefined });
  return type;
}

/** A subclass of `Error` that sets no name of its own is known by the name of its class. */
function typeOf(error: Error): string {
  return error.name === 'Error' ? error.constructor.name : error.name;
}
