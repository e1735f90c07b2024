import { Application } from 'beanery';
import { HttpServer } from 'beanery/web';
import { ServerSettings } from './web/server-settings';

async function main(): Promise<void> {
  // Scans this folder, reads the configuration, starts the server, and closes it all on SIGINT or SIGTERM.
  const context = await Application.run('.', { concurrentStart: true });

  console.log(`Taking orders at http://${context.getBean(ServerSettings).host}:${context.getBean(HttpServer).port}`);
}

void main();
