// Makes the checkout and its dependencies look installed, without the wait for an install.
import { existsSync, mkdirSync, realpathSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import glob from 'fast-glob';
import { manifest, root, writeFiles } from '../support.mjs';

/** Fills `folder`/node_modules with links to Beanery and to the dependencies of every workspace package. */
export function linkWorkspace(folder) {
  function link(name, target) {
    const place = path.join(folder, 'node_modules', name);
    if (existsSync(place)) return;
    mkdirSync(path.dirname(place), { recursive: true });
    symlinkSync(realpathSync(target), place);
  }

  link(manifest.name, root);
  for (const [command, file] of Object.entries({ ...manifest.bin, tsc: 'node_modules/typescript/bin/tsc' })) {
    const shim = `#!/bin/sh\nexec node ${JSON.stringify(path.join(root, file))} "$@"\n`;
    writeFiles(folder, { [`node_modules/.bin/${command}`]: shim }, { mode: 0o755 });
  }
  const homes = glob.sync(['node_modules', '*/node_modules', '{packages,examples}/*/node_modules'], {
    cwd: root,
    // A clean clone has none of the benchmark's libraries.
    ignore: ['benchmark'],
    absolute: true,
    onlyDirectories: true,
    deep: 3,
  });
  for (const home of homes) {
    const names = glob.sync(['[!@]*', '@*/*'], { cwd: home, onlyFiles: false, ignore: ['@beanery/*'] });
    for (const name of names.filter((each) => existsSync(path.join(home, each)))) link(name, path.join(home, name));
  }
}
