import type { Command } from '../command';
import { examine, profilesOf } from '../examine';
import { problemLines } from '../problems';
import { count, paragraphs, table } from '../terminal';

export const check: Command = {
  name: 'check',
  summary: 'Report every wiring, configuration and pointcut fault',
  options: { strict: { help: 'Fail for warnings too' } },
  run(call) {
    const { styles } = call;
    const description = examine(call);
    const { beans, problems, warnings, hints = [], unchecked, profiles } = description;
    const isSound = problems.length === 0 && !(call.has('strict') && warnings.length > 0);
    const found = [
      problems.length === 0 ? 'No faults' : count(problems.length, 'fault'),
      ...(warnings.length > 0 ? [count(warnings.length, 'warning')] : []),
      ...(hints.length > 0 ? [count(hints.length, 'hint')] : []),
    ];
    const verdict = `${new Intl.ListFormat('en-GB').format(found)} in ${count(beans.length, 'bean')}, with ${profilesOf(description)}.`;
    const later = unchecked.map(({ bean, via, reason }) => [bean, via, reason].map(styles.dim));
    const text = paragraphs(
      ...problems.map((problem) => problemLines(problem, 'error', styles)),
      ...warnings.map((warning) => problemLines(warning, 'warning', styles)),
      ...hints.map((hint) => problemLines(hint, 'hint', styles)),
      later.length > 0 ? [styles.dim('Known only once the bean is created'), ...table(later, '  ')] : [],
      [isSound ? styles.green(verdict) : styles.red(verdict)],
    );
    return {
      text,
      json: { sound: isSound, profiles, beanCount: beans.length, problems, warnings, hints, unchecked },
      isSound,
    };
  },
};
