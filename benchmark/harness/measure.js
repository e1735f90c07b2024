// What a contestant uses, inside its own process, to take its figure.
const { writeSync } = require('node:fs');

const WARM_UP_MS = 150;
const BATCH_MS = 2;
const BATCHES = 60;
const EXERCISE = { fewestPasses: 20, mostPasses: 2000, ms: 200 };

/** Holds every result, so that the optimiser cannot leave the work out. */
const escaped = (globalThis.escaped = { value: undefined });

function wallTime() {
  return Number(process.hrtime.bigint()) / 1e6;
}

function cpuTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Milliseconds, by the clock that the run has chosen. */
const now = process.env.BENCHMARK_CLOCK === 'cpu' ? cpuTime : wallTime;

function median(numbers) {
  const sorted = numbers.toSorted((left, right) => left - right);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Hands the figure to the runner. */
function report(figure) {
  writeSync(1, `\n${figure}\n`);
}

function check(isRight, expectation) {
  if (!isRight) throw new Error(`Wrong result: expected ${expectation}.`);
}

/** Runs other work first: code that has seen one bean only is faster than it ever is in an application. */
async function exercise(operations) {
  const deadline = cpuTime() + EXERCISE.ms;
  for (let pass = 0; pass < EXERCISE.mostPasses && (pass < EXERCISE.fewestPasses || cpuTime() < deadline); pass++) {
    for (const operation of operations) {
      escaped.value = operation(pass);
      if (escaped.value instanceof Promise) await escaped.value;
    }
    await undefined;
  }
}

function repeat(operation, count) {
  for (let index = 0; index < count; index++) escaped.value = operation(index);
}

async function repeatAwaiting(operation, count) {
  for (let index = 0; index < count; index++) escaped.value = await operation(index);
}

/**
 * Nanoseconds for one `operation(index)`: the median of many batches, each short enough that most run undisturbed.
 * An operation that returns a promise is awaited. `verify(result, index)` sees the last result of every batch.
 */
async function timeOperation(operation, verify) {
  const first = operation(0);
  const loop = first instanceof Promise ? repeatAwaiting : repeat;
  verify(await first, 0);

  async function timeBatch(count) {
    const start = wallTime();
    await loop(operation, count);
    // Promise jobs that the batch has left behind are part of its cost.
    await new Promise(process.nextTick);
    const elapsed = wallTime() - start;
    verify(escaped.value, count - 1);
    return elapsed;
  }

  let count = 1;
  for (const deadline = cpuTime() + WARM_UP_MS; cpuTime() < deadline;) {
    if ((await timeBatch(count)) < BATCH_MS) count = Math.ceil(count * 1.5);
  }
  const samples = [];
  while (samples.length < BATCHES) samples.push(await timeBatch(count));
  return (median(samples) / count) * 1e6;
}

/** Milliseconds for one run of `work`, whose result goes to `verify`. */
async function timeOnce(work, verify) {
  const start = now();
  const result = await work();
  const elapsed = now() - start;
  await verify(result);
  return elapsed;
}

module.exports = { check, cpuTime, exercise, median, now, report, timeOnce, timeOperation, wallTime };
