// The example that injects by declared types, set up as a user's project for the toolchain checks.
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { Consumer } from './consumer.mjs';
import { root } from './support.mjs';

const EXAMPLE = path.join(root, 'examples', 'typed');

/** It never has emitted types. Its TypeScript is the installed package that `typescript` names. */
export class TypedConsumer extends Consumer {
  constructor(folder, { typescript, ...setup }) {
    super(folder, { ...setup, hasMetadata: false });
    this.editTsconfig(({ compilerOptions }) => (compilerOptions.skipLibCheck = true));
    if (typescript === undefined) return;
    mkdirSync(path.join(folder, 'node_modules'));
    const installed = path.join(folder, '..', 'node_modules', typescript);
    symlinkSync(installed, path.join(folder, 'node_modules', 'typescript'), 'junction');
  }

  copyApplication() {
    const filter = (file) => path.basename(file) !== 'beans.ts';
    for (const part of ['src', 'resources']) {
      cpSync(path.join(EXAMPLE, part), path.join(this.folder, part), { recursive: true, filter });
    }
  }

  get report() {
    return readFileSync(path.join(EXAMPLE, 'test', 'report.txt'), 'utf8')
      .trimEnd()
      .split('\n');
  }

  writeIndex() {
    const bin = path.join(this.folder, '..', 'node_modules', 'beanery', 'bin', 'beanery.js');
    this.node(bin, 'index', 'src', '--types', '--out', 'src/beans.ts');
  }
}
