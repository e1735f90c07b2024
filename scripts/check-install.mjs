// Installs Beanery as users do, outside the checkout, from a tarball and from git. Then compiles and runs a program
// against it in both module formats.
import assert from 'node:assert/strict';
import { cpSync, existsSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Consumer, fixtures, install, pack } from './consumer.mjs';
import { check, entryPoints, manifest, root, run, runNode, scratchFolder } from './support.mjs';

const scratch = scratchFolder();
const bin = (folder, name) => path.join(folder, 'node_modules', '.bin', name);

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
  const folder = path.join(scratch, name);
  install(folder, { beanery: source, '@types/node': manifest.devDependencies['@types/node'] });

  check(`${name}: require and import agree on every entry point`, () => {
    cpSync(path.join(fixtures, 'entry-points.mjs'), path.join(folder, 'entry-points.mjs'));
    runNode(folder, 'entry-points.mjs', ...entryPoints.map((entryPoint) => entryPoint.name));
  });
  for (const command of Object.keys(manifest.bin ?? {})) {
    check(`${name}: the ${command} command runs`, () =>
      assert.match(run(folder, bin(folder, command), '--help'), /check/),
    );
  }
  for (const type of ['commonjs', 'module']) {
    check(`${name}: a program of type ${type} scans a folder`, () => {
      const consumer = new Consumer(path.join(folder, type), { type, decorators: 'legacy' });
      // The toolchain check covers the insides of the declarations.
      run(consumer.folder, bin(root, 'tsc'), '--skipLibCheck');
      consumer.expectReport('dist/main.js');
    });
  }
}

const tarball = pack(scratch);
check('publint', () => run(root, bin(root, 'publint'), 'run', tarball, '--strict'));
check('attw', () => run(root, bin(root, 'attw'), tarball));
checkInstall('tarball', tarball);
check('the declarations compile under exactOptionalPropertyTypes, without skipLibCheck or any optional peer', () => {
  run(path.join(scratch, 'tarball', 'module'), bin(root, 'tsc'), '--noEmit', '--exactOptionalPropertyTypes');
});
checkInstall('git', snapshot());
