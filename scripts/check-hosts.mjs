// Runs one application, with a scan, values and an aspect, on the packed package under Bun, this Node, and each other
// Node that is named: node scripts/check-hosts.mjs /opt/node22/bin/node /opt/node24/bin/node
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import path from 'node:path';
import { Consumer, fixtures, install, pack } from './consumer.mjs';
import { check, entryPoints, manifest, root, run, scratchFolder } from './support.mjs';

const BUN = '1.5.0';

const scratch = scratchFolder();
install(scratch, { beanery: pack(scratch), bun: BUN, '@types/node': manifest.devDependencies['@types/node'] });
cpSync(path.join(fixtures, 'entry-points.mjs'), path.join(scratch, 'entry-points.mjs'));

const consumers = ['commonjs', 'module'].map((type) => {
  const consumer = new Consumer(path.join(scratch, type), { type, decorators: 'legacy' });
  run(consumer.folder, path.join(root, 'node_modules/.bin/tsc'), '--noCheck');
  return consumer;
});
const [, esModules] = consumers;
esModules.write({
  'dist/without-waiting.js': `import { AnnotationConfigApplicationContext } from 'beanery';
    new AnnotationConfigApplicationContext('./shop', './config');`,
});

function checkHost(name, host) {
  check(`${name}: require and import agree on every entry point`, () => {
    run(scratch, host, 'entry-points.mjs', ...entryPoints.map((entryPoint) => entryPoint.name));
  });
  for (const consumer of consumers) {
    check(`${name}: a program of type ${consumer.type} runs`, () => consumer.expectReportOn(host, 'dist/main.js'));
  }
}

for (const node of [process.execPath, ...process.argv.slice(2)]) {
  const name = `Node ${run(scratch, node, '--print', 'process.versions.node').trim()}`;
  checkHost(name, node);
  check(`${name}: the command finds no problem`, () => {
    run(
      esModules.folder,
      node,
      path.join(scratch, 'node_modules/beanery', manifest.bin.beanery),
      'check',
      'dist/main.js',
    );
  });
  const scan = () => run(esModules.folder, node, 'dist/without-waiting.js');
  if (run(scratch, node, '--print', 'process.features.require_module').trim() === 'true') {
    check(`${name}: a scan loads ES modules without waiting`, scan);
  } else {
    check(`${name}: a scan says that it cannot require ES modules`, () =>
      assert.throws(scan, /cannot require ES modules/),
    );
  }
}

const bun = path.join(scratch, 'node_modules/.bin/bun');
checkHost(`Bun ${BUN}`, bun);
for (const consumer of consumers) {
  check(`Bun ${BUN}: the sources of a program of type ${consumer.type} run`, () =>
    consumer.expectReportOn(bun, 'src/main.ts'),
  );
}
