import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { describeIfInstalled, freePort, HOST, launch } from './support';

/** Debian keeps the server's programs off the PATH. */
const DEBIAN = '/usr/lib/postgresql';
const programs = [
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : []),
  ...process.env.PATH!.split(delimiter),
].find((folder) => ['initdb', 'postgres', 'createdb'].every((name) => existsSync(join(folder, name))));

const USER = 'beanery';
const NOBODY = 65_534;

export const isPostgresInstalled = programs !== undefined;

export type Postgres = Awaited<ReturnType<typeof startPostgres>>;

/** Starts a server in a temporary folder and on a free port. `url` names its first database, which is empty. */
export async function startPostgres() {
  if (programs === undefined) throw new Error('The PostgreSQL server is not installed.');
  const folder = mkdtempSync(join(tmpdir(), 'postgres-'));
  // PostgreSQL refuses to run as root.
  const isRoot = process.getuid?.() === 0;
  if (isRoot) chownSync(folder, NOBODY, NOBODY);
  const options = { cwd: folder, env: { LC_ALL: 'C' }, ...(isRoot && { uid: NOBODY, gid: NOBODY }) };
  execFileSync(join(programs, 'initdb'), ['-D', '.', '-U', USER, '-A', 'trust', '-E', 'UTF8', '--no-sync'], options);
  const port = String(await freePort());
  const settings = ['-D', '.', '-h', HOST, '-p', port, '-k', '', '-c', 'fsync=off'];
  const server = await launch(join(programs, 'postgres'), settings, /ready to accept connections/, options);
  const urlOf = (name: string) => `postgres://${USER}@${HOST}:${port}/${name}`;
  let databases = 0;
  return {
    url: urlOf('postgres'),
    /** Makes another empty database, and gives its URL. */
    createDatabase(): string {
      const name = `database${++databases}`;
      execFileSync(join(programs, 'createdb'), ['-h', HOST, '-p', port, '-U', USER, name], options);
      return urlOf(name);
    },
    async [Symbol.asyncDispose]() {
      await server.stop('SIGINT');
      rmSync(folder, { recursive: true });
    },
  };
}

/** A `describe` for tests that call {@link startPostgres}. */
export function describeWithPostgres(name: string, tests: () => void): void {
  describeIfInstalled(isPostgresInstalled, 'the PostgreSQL server')(name, tests);
}
