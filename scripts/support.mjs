// What the checks in this folder share.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const manifest = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));

/** What users import, such as `beanery/xml`, each with its built declaration file. */
export const entryPoints = Object.entries(manifest.exports)
  .filter(([, target]) => target.types !== undefined)
  .map(([subpath, { types }]) => ({ name: manifest.name + subpath.slice(1), types: path.join(root, types) }));

const TIME_LIMIT_MS = 10 * 60_000;

/** Returns what the command printed. If it fails, the error holds both of its streams. */
export function run(cwd, command, ...args) {
  const { status, error, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8', timeout: TIME_LIMIT_MS });
  if (status === 0) return stdout;
  throw new Error(
    `${[command, ...args].join(' ')} failed: ${error?.message ?? `exit code ${status}`}\n${stdout}${stderr}`,
  );
}

export const runNode = (cwd, ...args) => run(cwd, process.execPath, ...args);

/** Writes each file below `folder`; a value that is not a string, as JSON. */
export function writeFiles(folder, files, options) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content, null, 2), options);
  }
}

/** An empty folder outside the checkout. It is removed when the check passes, and kept to look into when it fails. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'beanery-check-')));
  process.once('exit', (code) => {
    if (code === 0) rmSync(folder, { recursive: true, force: true });
    else console.error(`The files of this check are kept in ${folder}`);
  });
  return folder;
}

/** Runs one named step. A failure is reported and fails the process, but the other steps still run. */
export function check(name, step) {
  try {
    step();
    console.log(`ok    ${name}`);
  } catch (error) {
    console.log(`FAIL  ${name}\n${error.message.replace(/^/gm, '      ')}`);
    process.exitCode = 1;
  }
}
