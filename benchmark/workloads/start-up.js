// Programs that load an application from files, start it, and check every bean.
const { writeFileSync } = require('node:fs');
const path = require('node:path');
const { importMeasure } = require('../harness/runner');
const { SHAPES, graph, range } = require('./graphs');

const BEANS_PER_FILE = 1000;

const FIGURES = {
  /** The runner times the process by the wall clock itself; this stands in under --cpu. */
  process: 'cpuTime()',
  /** Without Node's own start and the library's import, which would hide how the rest grows. */
  work: 'elapsed',
  megabytes: 'process.resourceUsage().maxRSS / 1024',
  /** The container is read last, so that it is still alive when the garbage is collected. */
  heap: '[gc(), process.memoryUsage().heapUsed / 2 ** 20, container][1]',
  heapPerBean: '[gc(), (process.memoryUsage().heapUsed - heapBefore) / beans.length / 1000, container][1]',
};

/** `size` singletons, as a list of files' beans. */
function singletons(size, extra = {}) {
  const beansOf = (file) => graph(`Bean${file}_`, 'singleton', SHAPES.layered(BEANS_PER_FILE));
  return range(size / BEANS_PER_FILE).map((file) => beansOf(file).map((bean) => ({ ...bean, ...extra })));
}

function writeModule(library, file, beans) {
  const source = `'use strict';
${library.imports}
${beans.map(library.declare).join('\n')}
exports.entries = [${beans.map(library.entry).join(', ')}];
exports.keys = [${beans.map(({ name }) => library.key(name)).join(', ')}];`;
  writeFileSync(file, source);
}

/** `aspects` is source text that adds to `entries`, and `verify` a further check of `beans`. */
function startUpProgram(library, folder, { files, figure, aspects = '', verify = '' }) {
  files.forEach((beans, index) => writeModule(library, path.join(folder, `beans-${index}.js`), beans));
  return `'use strict';
${importMeasure('check', 'cpuTime', 'now', 'report')}
${library.imports}
(async () => {
${figure === 'heapPerBean' ? 'const heapBefore = [gc(), process.memoryUsage().heapUsed][1];' : ''}
const start = now();
const modules = [${files.map((_, index) => `require('./beans-${index}')`)}];
const entries = modules.flatMap((module) => module.entries);
${aspects}
${library.start}
const beans = modules.flatMap((module) => module.keys).map((key) => ${library.lookUp('key')});
const elapsed = now() - start;
check(new Set(beans).size === ${files.length * BEANS_PER_FILE}, 'an instance of each class');
check(beans.every((bean, index) => {
  const own = index % ${BEANS_PER_FILE};
  const needed = index - own + (own >> 1);
  return own < 2 || (bean.d0 === beans[needed] && bean.d1 === beans[needed - 1]);
}), 'each bean to hold the two that it needs');
${verify}
report(${FIGURES[figure]});
})();`;
}

module.exports = { singletons, startUpProgram };
