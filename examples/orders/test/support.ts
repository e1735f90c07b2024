import { execFile, execFileSync } from 'node:child_process';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { Client } from 'pg';
import { freePort, HOST, launch, send, type Sending } from '../../../packages/web/test/support';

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

/** Debian keeps the server's programs off the PATH. */
const DEBIAN = '/usr/lib/postgresql';
export const postgresPrograms = [
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : []),
  ...process.env.PATH!.split(delimiter),
].find((folder) => existsSync(join(folder, 'initdb')) && existsSync(join(folder, 'postgres')));

const NOBODY = 65_534;

/** Starts a server of its own, in a temporary folder and on a free port. */
export async function postgresDatabases(): Promise<Databases> {
  if (postgresPrograms === undefined) throw new Error('PostgreSQL is not installed.');
  const folder = mkdtempSync(join(tmpdir(), 'orders-'));
  // PostgreSQL refuses to run as root.
  const isRoot = process.getuid?.() === 0;
  if (isRoot) chownSync(folder, NOBODY, NOBODY);
  const options = { cwd: folder, env: { LC_ALL: 'C' }, ...(isRoot && { uid: NOBODY, gid: NOBODY }) };
  execFileSync(
    join(postgresPrograms, 'initdb'),
    ['-D', '.', '-U', 'orders', '-A', 'trust', '-E', 'UTF8', '--no-sync'],
    options,
  );
  const port = String(await freePort());
  const settings = ['-D', '.', '-h', HOST, '-p', port, '-k', '', '-c', 'fsync=off'];
  const server = await launch(join(postgresPrograms, 'postgres'), settings, /ready to accept connections/, options);
  const urlOf = (name: string) => `postgres://orders@${HOST}:${port}/${name}`;
  let count = 0;
  return {
    async create() {
      const name = `orders${++count}`;
      await administer(urlOf('postgres'), `create database ${name}`);
      return { DATABASE_URL: urlOf(name) };
    },
    async [Symbol.asyncDispose]() {
      await server.stop('SIGINT');
      rmSync(folder, { recursive: true });
    },
  };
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
