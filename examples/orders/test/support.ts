import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Client } from 'pg';
import { launch, send, type Sending } from '../../../packages/web/test/support';
import { startPostgres } from '../../../test/postgres';

export const ROOT = join(__dirname, '..');

/** Makes empty databases, each given as the variables that point the service at it. */
export interface Databases extends AsyncDisposable {
  create(): Promise<NodeJS.ProcessEnv>;
}

export async function embeddedDatabases(): Promise<Databases> {
  const folder = mkdtempSync(join(tmpdir(), 'orders-'));
  return {
    create: async () => ({ DATABASE_DIRECTORY: mkdtempSync(join(folder, 'data-')) }),
    [Symbol.asyncDispose]: async () => rmSync(folder, { recursive: true }),
  };
}

export async function postgresDatabases(): Promise<Databases> {
  const postgres = await startPostgres();
  return { ...postgres, create: async () => ({ DATABASE_URL: postgres.createDatabase() }) };
}

export async function administer(url: string, statement: string): Promise<unknown[]> {
  const client = new Client(url);
  await client.connect();
  return client
    .query(statement)
    .then(({ rows }) => rows)
    .finally(() => client.end());
}

export type Service = Awaited<ReturnType<typeof startService>>;

export async function startService(env: NodeJS.ProcessEnv) {
  const ready = /Taking orders at http:\/\/127\.0\.0\.1:(\d+)\n/;
  const program = await launch(process.execPath, ['dist/main.js'], ready, { cwd: ROOT, env: { PORT: '0', ...env } });
  const port = Number(ready.exec(program.output)![1]);

  async function ask(user: string, path: string, sending: Sending = {}) {
    const headers = { 'x-user': user, 'content-type': 'application/json', ...sending.headers };
    const reply = await send(port, path, { ...sending, headers });
    return { ...reply, body: JSON.parse(reply.body) };
  }
  const order = (user: string, quantities: Record<string, number>, card = 'visa', sending?: Sending) => {
    const items = Object.entries(quantities).map(([sku, quantity]) => ({ sku, quantity }));
    return ask(user, '/orders', { ...sending, body: JSON.stringify({ items, card }) });
  };
  return Object.assign(program, { port, ask, order });
}

/** Runs a program of the fixtures folder, and returns the JSON that it prints. PGlite does not run inside jest. */
export async function runFixture(name: string, env: NodeJS.ProcessEnv) {
  const args = ['--import', 'tsx', `test/fixtures/${name}.ts`];
  return JSON.parse((await promisify(execFile)(process.execPath, args, { cwd: ROOT, env })).stdout);
}
