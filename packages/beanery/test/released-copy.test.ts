// A library may carry its own copy of the first release, which shares the store of decorated classes with this one.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const RELEASE = '7dd0d3e';
const root = path.join(__dirname, '..', '..', '..');
const hasHistory = spawnSync('git', ['cat-file', '-e', RELEASE], { cwd: root }).status === 0;
if (!hasHistory)
  console.warn(`Skipping the tests beside the first release: this checkout lacks the commit ${RELEASE}.`);

/** A folder with an exported component, one that nothing refers to, and one that needs the other folder's. */
const componentsOf = (copy: string, other: string) => `
const { Autowired, Component, PostConstruct } = require('../${copy}');
class Shown {}
Component('${copy}Shown')(Shown);
Reflect.decorate([Component('${copy}Hidden')], class Hidden {});
class User {
  open() { this.isOpen = true; }
}
Autowired('${other}Hidden')(User.prototype, 'other');
PostConstruct(User.prototype, 'open', Object.getOwnPropertyDescriptor(User.prototype, 'open'));
Component('${copy}User')(User);
module.exports = { Shown };`;

const MAIN = `
(async () => {
  for (const copy of process.argv.slice(2)) {
    require('./' + copy);
    await null;
    require('./' + copy + '-beans/beans.js');
    await new Promise(setImmediate);
    gc();
  }
  for (const copy of ['released', 'current']) {
    const context = new (require('./' + copy).AnnotationConfigApplicationContext)('released-beans', 'current-beans');
    const users = ['releasedUser', 'currentUser'].map((name) => context.getBean(name));
    console.log(context.getBeanDefinitionNames().length, ...users.map((user) => user.isOpen && user.other.constructor.name));
  }
})();`;

(hasHistory ? describe : describe.skip)('beside a copy of the first release', () => {
  let folder: string;

  beforeAll(() => {
    folder = mkdtempSync(path.join(tmpdir(), 'beanery-released-'));
    const archive = execFileSync('git', ['archive', RELEASE, 'tsconfig.json', 'packages'], {
      cwd: root,
      maxBuffer: 2 ** 26,
    });
    execFileSync('tar', ['-x'], { cwd: folder, input: archive });
    const flags = ['--bundle', '--platform=node', '--log-level=error', '--outfile=bundles/released.js'];
    const NODE_PATH = path.join(root, 'node_modules');
    execFileSync(path.join(NODE_PATH, '.bin', 'esbuild'), ['packages/beanery/src/index.ts', ...flags], {
      cwd: folder,
      env: { ...process.env, NODE_PATH },
    });
    const files = {
      'package.json': '{}',
      'main.js': MAIN,
      'released.js': "module.exports = require('./bundles/released.js');",
      'current.js': `module.exports = require(${JSON.stringify(path.join(root, 'dist', 'beanery.js'))});`,
      'released-beans/beans.js': componentsOf('released', 'current'),
      'current-beans/beans.js': componentsOf('current', 'released'),
    };
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      writeFileSync(path.join(folder, name), text);
    }
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  test.each([
    ['released', 'current'],
    ['current', 'released'],
  ])("each copy scans and wires the other's classes, when %s loads before %s", (...order) => {
    const output = execFileSync(process.execPath, ['--expose-gc', 'main.js', ...order], {
      cwd: folder,
      encoding: 'utf8',
    });

    expect(output).toBe('6 Hidden Hidden\n6 Hidden Hidden\n');
  });
});
