import type { Problem } from '@beanery/core';
import { renderProblem } from '@beanery/core/spi';
import type { Styles } from './terminal';

/** The lines of a problem, as an exception words it. */
export function problemLines(problem: Problem, severity: 'error' | 'warning' | 'hint', styles: Styles): string[] {
  const [first, ...rest] = renderProblem(problem).split(/\r?\n/);
  const label = { error: styles.red, warning: styles.yellow, hint: styles.cyan }[severity](severity);
  return [
    `${label} ${styles.bold(first)}`,
    ...rest.map((line) => (line.startsWith('  Fix: ') ? styles.cyan(line) : styles.plain(line))),
  ];
}
