import type { Context, Script } from 'node:vm';
import { types } from 'node:util';
import { failed } from './errors';
import { fromJavaPattern } from './java-patterns';
import { exceeded, type Budget } from './limits';
import { describe } from './values';

const TIMEOUT_MS = 1000;
/** Time spent matching is paid for in steps, so that many slow matches cannot add up without end. */
const STEPS_PER_MS = 1000;
/** A match that can backtrack no more than this runs without the watchdog, which costs a thread. */
const HARMLESS_WORK = 10_000_000;
/** Compiling a pattern cannot be interrupted, and takes more than linear time in these two. */
const MAX_PATTERN_LENGTH = 100_000;
const MAX_UNICODE_CLASSES = 200;

export function matchesWhole(text: string, pattern: unknown, budget: Budget): boolean {
  // The pattern is sticky, and has no `^` and `$`, because the `m` flag changes what those mean.
  const whole = ({ source, flags }: RegExp): RegExp => new RegExp(`(?:${source})(?![^])`, `${flags}y`);
  return withPattern(
    text,
    () => whole(compile(pattern)),
    budget,
    (compiled) => compiled.test(text),
  );
}

/** Gives the matches of a separator or of what is to be replaced. One character stands for itself. */
export function findAll(text: string, pattern: unknown, budget: Budget): RegExpExecArray[] {
  const isCharacter = typeof pattern === 'string' && pattern.length === 1;
  const global = (single: RegExp): RegExp => new RegExp(single, `${single.flags}g`);
  const create = (): RegExp => global(compile(isCharacter ? pattern.replace(/\W/, '\\$&') : pattern));
  budget.reserveText(text.length);
  const matches = withPattern(text, create, budget, (every) => [...text.matchAll(every)]);
  budget.spend(matches.length);
  return matches;
}

/** JavaScript's syntax, with Java's escapes and its way of giving flags: `(?i)` at the start. */
function compile(pattern: unknown): RegExp {
  if (types.isRegExp(pattern)) return new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));
  if (typeof pattern !== 'string') {
    throw failed(`Expected a pattern, but found ${describe(pattern)}.`, 'put the pattern in quotes.');
  }
  if (pattern.length > MAX_PATTERN_LENGTH) throw exceeded('The pattern', MAX_PATTERN_LENGTH, 'characters');
  if (pattern.split(/\\p\{/i).length - 1 > MAX_UNICODE_CLASSES)
    throw exceeded('The pattern', MAX_UNICODE_CLASSES, '\\p classes');
  const [prefix = '', flags = ''] = /^\(\?([imsu]+)\)/.exec(pattern) ?? [];
  const source = fromJavaPattern(pattern.slice(prefix.length));
  try {
    return new RegExp(source, /\\p\{/i.test(source) ? `${flags.replace('u', '')}u` : flags);
  } catch (error) {
    // The engine's message quotes the pattern, and ends with the problem.
    const problem = (error as Error).message.split(': ').at(-1)!.toLowerCase();
    throw failed(`The pattern is not a regular expression: ${problem}.`, 'correct the pattern.');
  }
}

function withPattern<Result>(
  text: string,
  create: () => RegExp,
  budget: Budget,
  use: (pattern: RegExp) => Result,
): Result {
  const start = performance.now();
  const pattern = create();
  const result = worstCase(pattern, text.length) > HARMLESS_WORK ? underWatchdog(() => use(pattern)) : use(pattern);
  budget.spend((performance.now() - start) * STEPS_PER_MS);
  return result;
}

/** A bound on backtracking: a search may start anywhere, a repetition may stop anywhere, a choice doubles the paths. */
function worstCase({ source, sticky }: RegExp, length: number): number {
  if (/\)[*+{]|\\[1-9k]/.test(source)) return Infinity;
  const count = (pattern: RegExp): number => source.match(pattern)?.length ?? 0;
  return source.length * (length + 1) ** (count(/[*+{]/g) + Number(!sticky)) * 2 ** count(/\||(?<!(?<!\\)\()\?/g);
}

let watchdog: { script: Script; context: Context } | undefined;

/** A script's timeout is the only way to interrupt a match. The script is fixed: no user's text becomes code. */
function underWatchdog<Result>(task: () => Result): Result {
  if (watchdog === undefined) {
    const vm = require('node:vm') as typeof import('node:vm');
    watchdog = { script: new vm.Script('task()'), context: vm.createContext() };
  }
  watchdog.context.task = task;
  try {
    return watchdog.script.runInContext(watchdog.context, { timeout: TIMEOUT_MS }) as Result;
  } catch (error) {
    const timedOut = (error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    throw timedOut ? exceeded('Matching the pattern', TIMEOUT_MS, 'ms') : error;
  } finally {
    watchdog.context.task = undefined;
  }
}
