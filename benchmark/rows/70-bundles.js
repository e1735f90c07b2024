const { execFileSync } = require('node:child_process');
const { statSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { under } = require('../harness/goals');
const { check } = require('../harness/measure');

/** Gives the size in kB of a minified bundle of `source`, which must print `true`. */
function sizeOf(folder, source, conditions) {
  const [entry, outfile] = ['entry.mjs', 'bundle.mjs'].map((name) => path.join(folder, name));
  writeFileSync(entry, source);
  // The checkout's tsconfig.json would lead to the sources, and not to the built package.
  const options = { bundle: true, minify: true, platform: 'node', format: 'esm', tsconfigRaw: {} };
  require('esbuild').buildSync({ ...options, conditions, entryPoints: [entry], outfile });
  check(execFileSync(process.execPath, [outfile], { encoding: 'utf8' }).trim() === 'true', 'a bundle that runs');
  return statSync(outfile).size / 1000;
}

const CLASSES = 'class Clock {}\nclass Shop { constructor(clock) { this.clock = clock; } }';

const APPLICATIONS = {
  beanery: `import { AnnotationConfigApplicationContext, Component } from 'beanery';
    ${CLASSES}
    Component({ inject: [Clock] })(Shop);
    console.log(new AnnotationConfigApplicationContext(Clock, Shop).getBean(Shop).clock instanceof Clock);`,
  inversify: `import { Container, decorate, inject } from 'inversify';
    ${CLASSES}
    decorate(inject(Clock), Shop, 0);
    const container = new Container();
    for (const type of [Clock, Shop]) container.bind(type).toSelf();
    console.log(container.get(Shop).clock instanceof Clock);`,
  tsyringe: `import 'reflect-metadata';
    import { container, inject, injectable } from 'tsyringe';
    ${CLASSES}
    inject(Clock)(Shop, undefined, 0);
    injectable()(Shop);
    console.log(container.resolve(Shop).clock instanceof Clock);`,
};

const TOKEN = { beanery: "import { token } from 'beanery';\nconsole.log(token('Clock').name === 'Clock');" };

const rowOf = (id, title, sources, limit, conditions) => ({
  id,
  title,
  unit: 'kB',
  rounds: 1,
  measure: Object.fromEntries(
    Object.entries(sources).map(([name, text]) => [name, (folder) => sizeOf(folder, text, conditions)]),
  ),
  goals: [under(limit, 'kB')],
});

module.exports = [
  rowOf('bundle', 'A minified bundle of two registered classes', APPLICATIONS, 330),
  rowOf('bundle-slim', 'That bundle, with the condition beanery-slim', { beanery: APPLICATIONS.beanery }, 330, [
    'beanery-slim',
  ]),
  rowOf('bundle-token', 'A minified bundle that imports only token', TOKEN, 20),
];
