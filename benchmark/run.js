// Runs the benchmark. README.md explains the options, and how to add a row.
const { readdirSync } = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { LIBRARY_NAMES } = require('./harness/names');
const { printResult, writeFigures } = require('./harness/report');
const { runRow } = require('./harness/runner');

const ROUNDS = 11;

const OPTIONS = {
  rows: { type: 'string' },
  libraries: { type: 'string' },
  rounds: { type: 'string' },
  cpu: { type: 'boolean' },
  list: { type: 'boolean' },
  write: { type: 'boolean' },
};

function loadRows() {
  const folder = path.join(__dirname, 'rows');
  const files = readdirSync(folder).map((name) => path.join(folder, name));
  return files.sort().flatMap((file) => [require(file)].flat().map((row) => ({ ...row, file })));
}

function choose(list, known, kind) {
  const chosen = list?.split(',') ?? known;
  const unknown = chosen.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no ${kind} "${unknown}". Choose from: ${known.join(', ')}.`);
  return chosen;
}

async function main() {
  const { values: options } = parseArgs({ options: OPTIONS });
  const rows = loadRows();
  if (options.list) return rows.forEach(({ id, title }) => console.log(`${id.padEnd(20)}${title}`));
  if (options.write && (options.rows || options.libraries || options.cpu)) {
    throw new Error('--write records a whole run by the wall clock: leave out --rows, --libraries and --cpu.');
  }
  if (options.rounds !== undefined && !/^[1-9]\d*$/.test(options.rounds)) {
    throw new Error(`--rounds takes a whole number above 0, not "${options.rounds}".`);
  }
  const knownIds = rows.map(({ id }) => id);
  const ids = choose(options.rows, knownIds, 'row');
  const libraries = choose(options.libraries, Object.keys(LIBRARY_NAMES), 'library');
  const skips = (name) => name in LIBRARY_NAMES && !libraries.includes(name);

  const results = [];
  for (const row of rows.filter(({ id }) => ids.includes(id))) {
    const rounds = Number(options.rounds ?? row.rounds ?? ROUNDS);
    results.push({ row, figures: await runRow(row, { skips, rounds, cpu: options.cpu }) });
    printResult(results.at(-1));
  }
  if (options.write) await writeFigures(results);
  console.log(`Finished in ${Math.round(process.uptime())} s.`);
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
