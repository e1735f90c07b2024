import type { BeanDescription } from '@beanery/core';
import type { Command } from '../command';
import { examine, profilesOf, reportOn } from '../examine';
import { count, table } from '../terminal';

export const beans: Command = {
  name: 'beans',
  summary: 'List the beans, and those that a condition skipped',
  run(call) {
    const { bold, dim, plain, red } = call.styles;
    const description = examine(call);
    const { beans, skipped, profiles, problems } = description;
    const withProblems = new Set(problems.map(({ bean }) => bean));
    const hasModules = beans.some(({ module }) => module !== undefined);
    const rows = beans.map((bean) => [
      (withProblems.has(bean.name) ? red : bold)(bean.name),
      plain(bean.type ?? 'unknown'),
      plain(traitsOf(bean)),
      ...(hasModules ? [plain(moduleOf(bean) ?? '')] : []),
      dim(bean.source ?? ''),
    ]);
    const left = skipped.map(({ name, source = '', reason }) => [plain(name), dim(source), plain(reason)]);
    return reportOn(
      description,
      call,
      { profiles, beans, skipped },
      rows.length > 0
        ? table([['BEAN', 'TYPE', 'SCOPE', ...(hasModules ? ['MODULE'] : []), 'SOURCE'].map(dim), ...rows])
        : [],
      left.length > 0 ? table([['SKIPPED', 'SOURCE', 'REASON'].map(dim), ...left]) : [],
      [plain(`${count(beans.length, 'bean')}, with ${profilesOf(description)}.`)],
    );
  },
};

export function traitsOf({ scope, lazy, primary, advice }: BeanDescription): string {
  return [scope, lazy && 'lazy', primary && 'primary', advice.length > 0 && 'advised'].filter(Boolean).join(', ');
}

export function moduleOf({ module, isPrivate }: BeanDescription): string | undefined {
  return isPrivate ? `${module}, private` : module;
}
