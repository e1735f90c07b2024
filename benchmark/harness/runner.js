// Runs one row: every contestant in a fresh process, round after round, each round starting with another.
const { spawnSync } = require('node:child_process');
const { mkdirSync, rmSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { wallTime } = require('./measure');

const PROGRAMS = path.join(__dirname, '..', 'dist');
const TIMEOUT_MS = 120_000;

/** The opening of a program that uses these exports of measure.js. */
function importMeasure(...names) {
  return `const { ${names.join(', ')} } = require(${JSON.stringify(require.resolve('./measure'))});`;
}

function programCalling({ file, id }, contestant, folder) {
  return `${importMeasure('report')}
const row = [require(${JSON.stringify(file)})].flat().find(({ id }) => id === ${JSON.stringify(id)});
Promise.resolve(row.measure[${JSON.stringify(contestant)}](${JSON.stringify(folder)})).then(report);`;
}

/** The programs stay in benchmark/dist, where each can be read, or run under a profiler. */
async function writePrograms(row, skips) {
  const rowFolder = path.join(PROGRAMS, row.id);
  rmSync(rowFolder, { recursive: true, force: true });
  const programs = [];
  for (const contestant of Object.keys({ ...row.programs, ...row.measure }).filter((name) => !skips(name))) {
    const folder = path.join(rowFolder, contestant.replace(/[^\w-]+/g, '-'));
    mkdirSync(folder, { recursive: true });
    await row.prepare?.(folder, contestant);
    const file = path.join(folder, 'main.js');
    writeFileSync(file, row.programs?.[contestant]?.(folder) ?? programCalling(row, contestant, folder));
    programs.push({ contestant, file, samples: [] });
  }
  return programs;
}

function runProgram(row, { contestant, file }, cpu, sharedEnv) {
  const env = { ...process.env, ...sharedEnv, NODE_ENV: 'production', BENCHMARK_CLOCK: cpu ? 'cpu' : 'wall' };
  const options = { env, encoding: 'utf8', timeout: TIMEOUT_MS };
  const start = wallTime();
  const { status, stdout, stderr, error } = spawnSync(process.execPath, [...(row.nodeFlags ?? []), file], options);
  const elapsed = wallTime() - start;
  const figure = parseFloat(stdout?.trim().split('\n').at(-1));
  if (status !== 0 || !Number.isFinite(figure)) {
    const reason = error?.message ?? (stderr || 'It reported no figure.');
    throw new Error(`${contestant} failed in the row ${row.id} (${file}):\n${reason}`);
  }
  // Printing takes time, so a contestant that warns is measured wrongly.
  if (stderr !== '') console.warn(`${contestant} printed this in the row ${row.id}: ${stderr.split('\n', 1)[0]}`);
  return row.timesWholeProcess && !cpu ? elapsed : figure;
}

/** Returns each contestant's best round. A shared machine has slow spells that outlast a process, and no fast ones. */
async function runRow(row, { skips, rounds, cpu }) {
  const programs = await writePrograms(row, skips);
  // What the contestants share, such as a database server. They find it through environment variables.
  const shared = await row.setUp?.();
  try {
    for (let round = 0; round < rounds; round++) {
      for (let turn = 0; turn < programs.length; turn++) {
        const program = programs[(round + turn) % programs.length];
        program.samples.push(runProgram(row, program, cpu, shared?.env));
      }
    }
  } finally {
    await shared?.tearDown();
  }
  return Object.fromEntries(programs.map(({ contestant, samples }) => [contestant, Math.min(...samples)]));
}

module.exports = { importMeasure, runRow };
