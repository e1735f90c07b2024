import type { ErrorRequestHandler, RequestHandler } from 'express';
import { z, ZodError } from 'zod';
import { Refusal } from '../refusal';

export const refuseUnknownRoute: RequestHandler = ({ method, path }) => {
  throw new Refusal(404, `There is no ${method} ${path}.`);
};

/** The client learns the reason for its own mistakes, and the log for ours. */
export const answerError: ErrorRequestHandler = (error, request, response, _next) => {
  if (error instanceof ZodError) return response.status(400).json({ error: reasonFor(error) });
  // A Refusal, or an error of Express or its body parser.
  if (error.status >= 400 && error.status < 500) return response.status(error.status).json({ error: error.message });
  console.error('%s %s failed.', request.method, request.path, error);
  return response.status(500).json({ error: 'The service failed.' });
};

function reasonFor({ issues: [{ path, message }] }: ZodError): string {
  return `${z.core.toDotPath(path) || 'body'}: ${message}`;
}
