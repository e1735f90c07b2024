import { ApplicationContext, Bean, Configuration, listOf } from 'beanery';
import { HttpServer, requestScope } from 'beanery/web';
import express from 'express';
import { answerError, refuseUnknownRoute } from './errors';
import { Routes } from './routes';
import { ServerSettings } from './server-settings';

@Configuration()
export class WebConfig {
  @Bean({ inject: [ApplicationContext, listOf(Routes), ServerSettings] })
  server(context: ApplicationContext, controllers: Routes[], { host, port }: ServerSettings): HttpServer {
    const app = express().disable('x-powered-by');
    app.use(requestScope(context), express.json());
    for (const controller of controllers) controller.addTo(app);
    app.use(refuseUnknownRoute, answerError);
    return new HttpServer(app, { host, port });
  }
}
