import { ApplicationContext, Bean, Configuration, listOf } from 'beanery';
import { healthEndpoints } from 'beanery/observation';
import { HttpServer, requestScope } from 'beanery/web';
import express from 'express';
import { answerError, refuseUnknownRoute } from './errors';
import { Routes } from './routes';
import { ServerSettings } from './server-settings';

/** How long an order may go on after its client has hung up, so that a card that was charged gets its order. */
const LINGER = 30_000;

@Configuration()
export class WebConfig {
  @Bean({ inject: [ApplicationContext, listOf(Routes), ServerSettings] })
  server(context: ApplicationContext, controllers: Routes[], { host, port }: ServerSettings): HttpServer {
    const app = express().disable('x-powered-by');
    app.use(healthEndpoints(context, { shutdownDelay: '${health.shutdown-delay}' }));
    app.use(requestScope(context, { linger: LINGER }), express.json());
    for (const controller of controllers) controller.addTo(app);
    app.use(refuseUnknownRoute, answerError);
    return new HttpServer(app, { host, port });
  }
}
