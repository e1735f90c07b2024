// @lazy-part problems
import type { Problem, ProblemRow } from '../api/problem';

const MOST_ROWS = 12;
/** Any bean of a cycle may be the one to change, so they are all shown unless there are very many. */
const MOST_CYCLE_ROWS = 200;
const MOST_PROBLEMS = 50;

/** Gives the text of one problem, as it appears in an exception or a warning. */
export function renderProblem(problem: Problem): string {
  const { steps = [], nearMisses = [] } = problem;
  const mostSteps = problem.code === 'cycle' ? MOST_CYCLE_ROWS : MOST_ROWS;
  const blocks = [`[${problem.code}] ${problem.message}`];
  if (problem.excerpt !== undefined) blocks.push(indent(problem.excerpt.split('\n'), 2));
  if (steps.length > 0) blocks.push(indent(table(elide(steps.map(withArrow), mostSteps)), 2));
  if (problem.location !== undefined && !steps.some((step) => step.location === problem.location)) {
    blocks.push(`  at ${problem.location}`);
  }
  if (nearMisses.length > 0) {
    const title = problem.code.startsWith('ambiguous') ? 'Candidates' : 'Near misses';
    blocks.push(`  ${title}\n${indent(table(elide(nearMisses)), 4)}`);
  }
  blocks.push(`  Fix: ${problem.fix}`);
  return blocks.join('\n\n');
}

export function renderProblems(problems: readonly Problem[]): string {
  if (problems.length === 1) return renderProblem(problems[0]);
  const shown = problems.slice(0, MOST_PROBLEMS).map((problem, index) => `${index + 1}. ${renderProblem(problem)}`);
  if (problems.length > MOST_PROBLEMS) shown.push(renderRest(problems.slice(MOST_PROBLEMS)));
  return [`${problems.length} problems`, ...shown].join('\n\n');
}

/** Counts them by code, so that a flood of one kind does not hide that there is another. */
function renderRest(problems: readonly Problem[]): string {
  const counts = new Map<string, number>();
  for (const { code } of problems) counts.set(code, (counts.get(code) ?? 0) + 1);
  const kinds = Array.from(counts, ([code, count]) => `${count} ${code}`).join(', ');
  return `... and ${problems.length} more (${kinds}). The error's "problems" property has them all.`;
}

function withArrow(step: ProblemRow, index: number): ProblemRow {
  return index === 0 ? step : { ...step, name: `-> ${step.name}` };
}

function elide(rows: readonly ProblemRow[], most = MOST_ROWS): readonly ProblemRow[] {
  if (rows.length <= most) return rows;
  const kept = MOST_ROWS / 2 - 1;
  return [...rows.slice(0, kept), { name: `... ${rows.length - 2 * kept} more` }, ...rows.slice(-kept)];
}

function table(rows: readonly ProblemRow[]): string[] {
  const nameWidth = Math.max(...rows.map((row) => row.name.length));
  const locationWidth = Math.max(...rows.map((row) => row.location?.length ?? 0));
  return rows.map(({ name, location = '', note = '' }) =>
    [name.padEnd(nameWidth), ...(locationWidth > 0 ? [location.padEnd(locationWidth)] : []), note]
      .join('   ')
      .trimEnd(),
  );
}

function indent(lines: readonly string[], width: number): string {
  return lines.map((line) => ' '.repeat(width) + line).join('\n');
}
