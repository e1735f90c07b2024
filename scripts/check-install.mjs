// Installs Beanery as users do, outside the checkout, then compiles and runs a program against it in both module formats.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const consumer = path.join(root, 'scripts', 'fixtures', 'consumer');
const scratch = mkdtempSync(path.join(tmpdir(), 'beanery-install-'));

function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    process.stderr.write(error.stdout ?? '');
    throw error;
  }
}

const tool = (name) => path.join(root, 'node_modules', '.bin', name);
const writeJson = (file, value) => writeFileSync(file, JSON.stringify(value));

function pack() {
  run(root, 'npm', 'pack', '--pack-destination', scratch);
  const tarball = readdirSync(scratch).find((name) => name.endsWith('.tgz'));
  return path.join(scratch, tarball);
}

/** A repository of the files as they are now, so that uncommitted work is checked too. */
function snapshot() {
  const repository = path.join(scratch, 'repository');
  const files = run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((name) => name !== '' && existsSync(path.join(root, name)))) {
    cpSync(path.join(root, file), path.join(repository, file), { verbatimSymlinks: true });
  }
  const settings = ['user.name=check', 'user.email=check@example.com', 'commit.gpgsign=false'];
  run(repository, 'git', 'init');
  run(repository, 'git', 'add', '.');
  run(repository, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '--message', 'Snapshot');
  return `git+${pathToFileURL(repository)}`;
}

function checkInstall(name, source) {
  const project = path.join(scratch, name);
  mkdirSync(project);
  writeJson(path.join(project, 'package.json'), { private: true });
  run(project, 'npm', 'install', '--no-audit', '--no-fund', source);

  cpSync(consumer, project, { recursive: true });
  const entryPoints = run(project, process.execPath, 'entry-points.mjs').trim().split(' ');
  const imports = entryPoints.map((entryPoint, index) => `export * as entry${index} from '${entryPoint}';\n`);
  writeFileSync(path.join(project, 'src', 'every-type.ts'), imports.join(''));
  for (const type of ['commonjs', 'module']) checkProgram(project, type);
  console.log(`${name}: ${entryPoints.length} entry points load; the CommonJS and the ES-module program run`);
}

function checkProgram(project, type) {
  writeJson(path.join(project, 'package.json'), { private: true, type });
  writeJson(path.join(project, 'tsconfig.json'), {
    compilerOptions: {
      target: 'ES2022',
      module: 'nodenext',
      strict: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      types: ['node'],
      typeRoots: [path.join(root, 'node_modules', '@types')],
      rootDir: 'src',
      outDir: 'dist',
    },
  });
  run(project, tool('tsc'));
  assert.equal(run(project, process.execPath, 'dist/main.js'), 'Paid 12.5 EUR\nclosed\n');
}

try {
  const tarball = pack();
  run(root, tool('publint'), 'run', tarball, '--strict');
  run(root, tool('attw'), tarball);
  console.log('publint and attw find nothing');
  checkInstall('tarball', tarball);
  checkInstall('git', snapshot());
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
