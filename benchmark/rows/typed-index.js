// An application of 1,000 components in TypeScript, each of which implements a generic interface and needs two others.
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const { mkdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { createInterface } = require('node:readline');
const { atMost } = require('../harness/goals');
const { check, median, timeOnce, wallTime } = require('../harness/measure');
const { SHAPES, graph } = require('../workloads/graphs');

const FOLDERS = 50;
const EDITS = 7;
const beans = graph('Service', 'singleton', SHAPES.layered(1000));

const BIN = path.join(require.resolve('beanery/package.json'), '..', 'bin', 'beanery.js');
const INDEX = [BIN, 'index', 'src', '--types', '--out', 'src/beans.ts'];
const TSC = 'tsc --noEmit';
const COMPILER_OPTIONS = { target: 'ES2022', module: 'commonjs', experimentalDecorators: true };

const moduleOf = (name) => `feature-${Number(/\d+/.exec(name)) % FOLDERS}/${name.toLowerCase()}`;

/** With `byClass`, the constructor names the classes, which is all that emitted types can carry. */
function sourceOf({ name, needs }, byClass) {
  const wanted = (need) => (byClass ? need : `Store<${need}Row>`);
  return `import { Service } from 'beanery';
import type { Store } from '../store';
${needs.map((need) => `import { ${byClass ? need : `type ${need}Row`} } from '../${moduleOf(need)}';`).join('\n')}

export interface ${name}Row {
  readonly id: string;
  readonly cents: number;
}

@Service()
export class ${name} implements Store<${name}Row> {
  private readonly rows = new Map<string, ${name}Row>();

  constructor(${needs.map((need, index) => `readonly d${index}: ${wanted(need)}`).join(', ')}) {}

  async find(id: string): Promise<${name}Row | undefined> {
    return this.rows.get(id);
  }

  save(row: ${name}Row): void {
    this.rows.set(row.id, row);
  }

  total() {
    return [...this.rows.values()].reduce((sum, { cents }) => sum + cents, 0);
  }
}
`;
}

function writeFiles(folder, files) {
  for (const [name, text] of files) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
}

function writeProject(folder, byClass = false) {
  const compilerOptions = { ...COMPILER_OPTIONS, strict: true, skipLibCheck: true, types: ['node'] };
  writeFiles(folder, [
    ['package.json', '{}'],
    ['tsconfig.json', JSON.stringify({ compilerOptions, include: ['src'] })],
    ['src/store.ts', 'export interface Store<T> { find(id: string): Promise<T | undefined> }'],
    ...beans.map((bean) => [`src/${moduleOf(bean.name)}.ts`, sourceOf(bean, byClass)]),
  ]);
}

/** These contestants are processes of their own, so they are timed by the wall clock. */
function timeProcess(cwd, args) {
  const start = wallTime();
  const output = execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });
  return { elapsed: wallTime() - start, output };
}

const timeTsc = (folder) => timeProcess(folder, [require.resolve('typescript/bin/tsc'), '--noEmit']).elapsed;

function timeIndex(folder) {
  rmSync(path.join(folder, 'src/beans.ts'), { force: true });
  const { elapsed, output } = timeProcess(folder, INDEX);
  check(output.includes('1000 classes'), 'an index of every class');
  return elapsed;
}

/** Gives the median time from saving a changed signature until the new index is on disk. */
async function timeEdits(folder) {
  const watcher = spawn(process.execPath, [...INDEX, '--watch'], { cwd: folder, stdio: ['ignore', 'pipe', 'inherit'] });
  const lines = createInterface(watcher.stdout);
  const samples = [];
  try {
    await once(lines, 'line');
    for (const bean of beans.slice(500, 500 + EDITS)) {
      const method = `added${process.pid}${bean.name}`;
      const start = wallTime();
      const edited = sourceOf(bean).replace('total()', `${method}(): void {}\n  total()`);
      writeFileSync(path.join(folder, `src/${moduleOf(bean.name)}.ts`), edited);
      do await once(lines, 'line');
      while (!readFileSync(path.join(folder, 'src/beans.ts'), 'utf8').includes(method));
      samples.push(wallTime() - start);
    }
  } finally {
    watcher.kill();
  }
  return median(samples);
}

/** The source stays beside the compiled files, so the start from the index includes the comparison of its hashes. */
function compile(folder, contestant) {
  const ts = require('typescript');
  const isIndexed = contestant === 'beanery';
  writeProject(folder, !isIndexed);
  if (isIndexed) timeIndex(folder);
  const compilerOptions = { ...COMPILER_OPTIONS, emitDecoratorMetadata: !isIndexed };
  const modules = [...beans.map(({ name }) => moduleOf(name)), ...(isIndexed ? ['beans'] : [])];
  const compiled = (name) => ts.transpile(readFileSync(path.join(folder, `src/${name}.ts`), 'utf8'), compilerOptions);
  writeFiles(
    folder,
    modules.map((name) => [`dist/${name}.js`, compiled(name)]),
  );
}

function timeStart(sourceOfBeans) {
  const { AnnotationConfigApplicationContext } = require('beanery');
  const isWired = (context, { name, needs }) => context.getBean(name.toLowerCase()).d0?.constructor.name === needs[0];
  return timeOnce(
    () => new AnnotationConfigApplicationContext(sourceOfBeans()),
    (context) =>
      check(
        beans.every((bean) => isWired(context, bean)),
        'every bean to be wired',
      ),
  );
}

const prepare = (folder) => writeProject(folder);

module.exports = [
  {
    id: 'typed-index',
    title: 'Write the typed index of 1,000 components',
    unit: 'ms',
    rounds: 6,
    prepare,
    measure: { beanery: timeIndex, [TSC]: timeTsc },
    goals: [atMost(1.2, TSC)],
  },
  {
    id: 'typed-index-watch',
    title: 'Update it after an edit, under --watch',
    unit: 'ms',
    rounds: 2,
    prepare,
    measure: { beanery: timeEdits, [TSC]: timeTsc },
    goals: [atMost(0.2, TSC)],
  },
  {
    id: 'typed-index-start',
    title: 'Start 1,000 components from it',
    unit: 'ms',
    prepare: compile,
    measure: {
      beanery: (folder) => timeStart(() => require(path.join(folder, 'dist/beans.js')).default),
      'a scan': (folder) => timeStart(() => path.join(folder, 'dist')),
    },
    goals: [atMost(1, 'a scan')],
  },
];
