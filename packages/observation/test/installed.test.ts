import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const ROOT = join(__dirname, '../../..');

test('without @opentelemetry/api, health works, and observing is an error that says what to install', () => {
  const project = mkdtempSync(join(tmpdir(), 'beanery-observation-'));
  const script = `
    const { AnnotationConfigApplicationContext: Context } = require('./dist/beanery');
    const { healthEndpoints, observe, Observed } = require('./dist/observation');
    console.log(typeof healthEndpoints(new Context([])));
    class Annotated { run() {} }
    class Plain { run() {} }
    Observed(Annotated);
    for (const sources of [[Annotated], [Plain, observe('within(Plain)')]]) {
      const context = new Context();
      context.register(sources);
      console.log(context.validate().map(({ code, fix }) => code + ': ' + fix).join());
    }`;
  try {
    cpSync(join(ROOT, 'dist'), join(project, 'dist'), { recursive: true, filter: (path) => !path.endsWith('types') });
    const polyfill = 'node_modules/reflect-metadata';
    cpSync(realpathSync(join(ROOT, polyfill)), join(project, polyfill), { recursive: true });

    const output = execFileSync(process.execPath, ['-e', script], { cwd: project, env: {}, encoding: 'utf8' });

    const error = 'missing-package: run npm install @opentelemetry/api.';
    expect(output.trim().split('\n')).toEqual(['function', error, error]);
  } finally {
    rmSync(project, { recursive: true });
  }
});
