// The small application in fixtures/consumer, which stands for a user's project in the install and toolchain checks.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { entryPoints, manifest, root, run, runNode, writeFiles } from './support.mjs';

export const fixtures = path.join(root, 'scripts', 'fixtures');

/** Builds and packs the checkout, and returns the path of the tarball. */
export function pack(destination) {
  run(root, 'npm', 'pack', '--pack-destination', destination);
  return path.join(destination, `${manifest.name}-${manifest.version}.tgz`);
}

/** Installs into `folder`, for all the projects below it. Each key of `dependencies` is a name to install under. */
export function install(folder, dependencies) {
  writeFiles(folder, { 'package.json': { private: true, dependencies } });
  run(folder, 'npm', 'install', '--no-audit', '--no-fund');
}

/** A copy of the application, set up for one module format and one kind of decorator. */
export class Consumer {
  /**
   * @param {string} folder
   * @param {{ type: 'commonjs' | 'module', decorators: 'legacy' | 'standard', hasMetadata?: boolean, module?: string }} setup
   */
  constructor(folder, { type, decorators, hasMetadata = decorators === 'legacy', module = 'nodenext' }) {
    Object.assign(this, { folder, type, hasMetadata, isLegacy: decorators === 'legacy' });
    this.copyApplication();
    this.write({
      'package.json': { private: true, type },
      'tsconfig.json': {
        compilerOptions: {
          target: 'ES2022',
          module,
          strict: true,
          skipLibCheck: false,
          experimentalDecorators: this.isLegacy,
          emitDecoratorMetadata: hasMetadata,
          types: ['node'],
          rootDir: 'src',
          outDir: 'dist',
        },
        include: ['src'],
      },
    });
  }

  copyApplication() {
    const filter = (file) => this.hasMetadata || path.basename(file) !== 'by-type';
    cpSync(path.join(fixtures, 'consumer'), this.folder, { recursive: true, filter });
    // Puts the declarations of every entry point before the compiler.
    const exports = entryPoints.map(({ name }, index) => `export * as e${index} from '${name}';\n`);
    this.write({ 'src/every-type.ts': exports.join('') });
  }

  /** The lines of a correct run. */
  get report() {
    return [
      'Paid 12.5 EUR',
      'fee 51',
      'advised checkout.pay, cardGateway.charge',
      ...(this.hasMetadata ? ['by type: receipt 1 for 2.5 EUR'] : []),
      'closed true',
    ];
  }

  write(files) {
    writeFiles(this.folder, files);
  }

  editTsconfig(edit) {
    const tsconfig = JSON.parse(readFileSync(path.join(this.folder, 'tsconfig.json'), 'utf8'));
    edit(tsconfig);
    this.write({ 'tsconfig.json': tsconfig });
  }

  node(...args) {
    return runNode(this.folder, ...args);
  }

  /** Runs Node with `args`, and checks that it prints the report. */
  expectReport(...args) {
    this.expectReportOn(process.execPath, ...args);
  }

  expectReportOn(host, ...args) {
    assert.deepEqual(
      run(this.folder, host, ...args)
        .trimEnd()
        .split('\n'),
      this.report,
    );
  }
}
