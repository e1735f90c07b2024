// Takes a new user's first steps on the packed package: `beanery init`, each script that it writes, and the tutorial.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { on, once } from 'node:events';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { pack } from './consumer.mjs';
import { readPage, tutorialPage } from './docs/page.mjs';
import { faultsOfRun } from './docs/run.mjs';
import { samplesOf } from './docs/samples.mjs';
import { check, run, scratchFolder, writeFiles } from './support.mjs';

const DEV_TIME_LIMIT_MS = 120_000;
/** It takes longer to close than the next process takes to start. */
const NEW_COMPONENT = `import { Component, PreDestroy } from 'beanery';
@Component() export class Added {
  readonly timer = setInterval(() => {}, 1000);
  constructor() { console.log('Added is made'); }
  @PreDestroy() async close() {
    await new Promise((resolve) => setTimeout(resolve, 10_000));
    console.log('Added has closed');
  }
}`;

const scratch = scratchFolder();
const folder = path.join(scratch, 'first-project');
const npm = (...args) => run(folder, 'npm', ...args);

/** A new file must restart the application too, although nothing imports it yet. The old process must close first. */
async function editUnderDev() {
  const dev = spawn('npm', ['run', 'dev'], { cwd: folder, detached: true, stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = once(dev, 'close');
  const chunks = on(dev.stdout, 'data', { signal: AbortSignal.timeout(DEV_TIME_LIMIT_MS), close: ['end'] });
  let output = '';
  async function untilPrinted(text) {
    while (!output.includes(text)) {
      const { done, value } = await chunks.next().catch(() => ({ done: true }));
      assert.ok(!done, `npm run dev did not print "${text}":\n${output}`);
      output += value;
    }
  }
  try {
    await untilPrinted('Hello, world!');
    writeFiles(folder, { 'src/added.ts': NEW_COMPONENT });
    await untilPrinted('Added is made');
    writeFiles(folder, { 'src/added.ts': NEW_COMPONENT.replace('is made', 'is back').replace('10_000', '0') });
    await untilPrinted('Added is back');
    assert.match(output, /Added has closed.*Added is back/s);
  } finally {
    if (dev.exitCode === null) process.kill(-dev.pid);
    await closed;
    rmSync(path.join(folder, 'src', 'added.ts'), { force: true });
  }
}

function followTutorial() {
  for (const sample of samplesOf(readPage(tutorialPage), assert.fail)) {
    writeFiles(folder, Object.fromEntries([...sample.files].map(([name, { text }]) => [name, text])));
    if (sample.output !== undefined) for (const fault of faultsOfRun({ ...sample, folder })) assert.fail(fault);
  }
  npm('run', 'check');
}

mkdirSync(folder);
npm('init', '--yes');
npm('install', '--no-audit', '--no-fund', pack(scratch));
run(folder, 'npx', '--no', 'beanery', 'init');
npm('install', '--no-audit', '--no-fund');

// `npm init` makes a CommonJS package, and in an empty folder `beanery init` makes one of ES modules.
for (const type of ['commonjs', 'module']) {
  const manifest = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
  writeFiles(folder, { 'package.json': { ...manifest, type } });
  check(`${type}: npm test`, () => assert.match(npm('test'), /1 passed/));
  check(`${type}: npm run check`, () => assert.match(npm('run', 'check'), /No faults in 1 bean/));
  check(`${type}: npm run build, npm start`, () => {
    npm('run', 'build');
    assert.match(npm('start', '--', '--greeting=Welcome'), /^Welcome, world!$/m);
  });
}
await editUnderDev();
console.log('ok    npm run dev');
check('the tutorial', followTutorial);
