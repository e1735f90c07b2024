import { readFileSync } from 'node:fs';
import { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { answer, fail } from './answer';
import { DescribeJob } from './describe-job';
import { indexOf, startersOf } from './index-job';
import type { Loader, Request } from './protocol';

async function install({ name, entry, hooks, tsconfig }: Loader): Promise<void> {
  if (name === 'tsx') {
    if (tsconfig !== undefined) process.env.TSX_TSCONFIG_PATH ??= tsconfig;
    await import(pathToFileURL(entry).href);
    return;
  }
  if (tsconfig !== undefined) process.env.TS_NODE_PROJECT ??= tsconfig;
  // A type error is the compiler's to report, and no reason to hide the problems of the wiring.
  process.env.TS_NODE_LOG_ERROR ??= 'true';
  // ts-node logs such an error in red, even where there is no terminal.
  const { error } = console;
  console.error = (...parts) => error(...(parts[0] === '\x1b[31m%s\x1b[0m' ? parts.slice(1) : parts));
  (require(entry) as { register(options: object): void }).register({ experimentalResolver: true });
  if (hooks !== undefined) register(pathToFileURL(hooks));
}

async function probe(request: Request): Promise<void> {
  if (request.source.loader !== undefined) await install(request.source.loader);
  if (request.job === 'index') answer(await indexOf(request));
  else if (request.job === 'starters') answer(await startersOf(request));
  else await new DescribeJob(request).run();
}

process.on('uncaughtException', fail);
probe(JSON.parse(readFileSync(0, 'utf8')) as Request).catch(fail);
