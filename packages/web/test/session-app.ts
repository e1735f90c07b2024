import { createServer, type ServerResponse } from 'node:http';
import { AnnotationConfigApplicationContext as Context, type Source } from 'beanery';
import { requestScope } from 'beanery/web';
import express from 'express';
import expressSession from 'express-session';
import { browser, listen, recordingLogger } from './support';

type Action = (request: any, response: ServerResponse) => unknown;

/** It answers with the JSON of what an action returns, or with the message of an error. */
export async function serve(sources: Source, properties = {}, store = new expressSession.MemoryStore()) {
  const logger = recordingLogger();
  const context = await Context.create(sources, {
    logger,
    properties: { limit: 5, site: 'http://localhost/', ...properties },
  });
  let next: Action;
  const app = express()
    .use(expressSession({ secret: 'secret', store, resave: false, saveUninitialized: false }), requestScope(context))
    .use(async (request, response) => {
      const result = await next(request, response);
      if (result !== response) response.json({ result });
    })
    .use((error: Error, _request: unknown, response: express.Response, _next: unknown) => {
      response.status(500).json({ message: error.message });
    });
  const server = await listen(createServer(app));
  return {
    context,
    logged: logger.lines,
    /** Each call of the function that it returns is one request of a user's session. */
    user(visit = browser()) {
      return async (action: Action) => {
        next = action;
        return JSON.parse((await visit(server.port, '/')).body);
      };
    },
    async [Symbol.asyncDispose]() {
      await server[Symbol.asyncDispose]();
      await context.close();
    },
  };
}
