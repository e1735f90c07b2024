import type { ContextDescription } from '@beanery/context';
import type { AdviceDescription, BeanDescription, ChoiceReason, EdgeDescription, Problem } from '@beanery/core';
import type { SkippedBeanDescription } from '@beanery/core';
import type { Command } from '../command';
import { examine, reportOn } from '../examine';
import { findBeans, noSuchBean } from '../find-beans';
import { problemLines } from '../problems';
import { table, type Styles } from '../terminal';
import { moduleOf, traitsOf } from './beans';

interface Explanation extends BeanDescription {
  readonly neededBy: EdgeDescription[];
  /** The points for which it was a candidate, but another bean won. */
  readonly passedOver: EdgeDescription[];
  readonly needs: EdgeDescription[];
  readonly advises: (AdviceDescription & { readonly bean: string })[];
  readonly problems: Problem[];
  readonly warnings: Problem[];
}

const BECAUSE: Readonly<Record<ChoiceReason, string>> = {
  qualifier: 'it has the qualifier',
  primary: 'it is @Primary',
  name: 'it has the name of the field',
};

function reasonOf({ chosenBy, isOverFallbacks }: EdgeDescription): string | undefined {
  return isOverFallbacks ? 'the others are @Fallback' : chosenBy && BECAUSE[chosenBy];
}

export const why: Command = {
  name: 'why',
  summary: 'Explain a bean: its source, who needs it, why it won or was skipped, its advice',
  operands: ['bean'],
  run(call) {
    const description = examine(call);
    const [wanted] = call.operands;
    const names = findBeans(description, wanted);
    // A problem may be the very reason why the bean is not there.
    if (names.length === 0 && description.problems.length === 0) throw noSuchBean(description, wanted, call.source);
    const beans = description.beans
      .filter(({ name }) => names.includes(name))
      .map((bean) => explain(bean, description));
    const skipped = description.skipped.filter(({ name }) => names.includes(name));
    return reportOn(
      description,
      call,
      { beans, skipped },
      names.length === 0 ? [call.styles.plain(noSuchBean(description, wanted, call.source).message)] : [],
      ...beans.flatMap((bean) => blocksOf(bean, call.styles)),
      ...skipped.map((bean) => skippedLines(bean, call.styles)),
    );
  },
};

function explain(bean: BeanDescription, { beans, edges, problems, warnings }: ContextDescription): Explanation {
  const { name } = bean;
  return {
    ...bean,
    neededBy: edges.filter(({ to }) => to === name),
    passedOver: edges.filter(({ over }) => over?.includes(name)),
    needs: edges.filter(({ from }) => from === name),
    advises: beans.flatMap((other) =>
      other.advice.filter(({ aspect }) => aspect === name).map((advice) => ({ bean: other.name, ...advice })),
    ),
    problems: problems.filter((problem) => problem.bean === name),
    warnings: warnings.filter((warning) => warning.bean === name),
  };
}

function blocksOf(bean: Explanation, styles: Styles): string[][] {
  const { bold, plain } = styles;
  const facts = {
    'defined at': bean.source,
    type: bean.type,
    'answers to': [...bean.keys, ...bean.aliases.map((alias) => `'${alias}'`)].join(', '),
    scope: traitsOf(bean),
    module: moduleOf(bean),
  };
  const section = (title: string, rows: string[][]): string[] =>
    rows.length === 0
      ? []
      : [
          `  ${bold(title)}`,
          ...table(
            rows.map((row) => row.map(plain)),
            '    ',
          ),
        ];
  const won = (edge: EdgeDescription): string =>
    edge.chosenBy ? `chosen over ${edge.over?.join(', ')}: ${reasonOf(edge)}` : '';
  const lost = (edge: EdgeDescription): string => `${edge.to} won${edge.chosenBy ? `: ${reasonOf(edge)}` : ''}`;
  const adviceName = ({ aspect, advice }: AdviceDescription): string => (advice ? `${aspect}.${advice}()` : aspect);
  const caveat = ({ isCallback }: AdviceDescription): string => (isCallback ? 'not when the container calls it' : '');
  const dependents = bean.neededBy.map((edge) => [edge.from, edge.via, won(edge)]);
  return [
    [bold(bean.name), ...factLines(facts, styles)],
    section('Needed by', dependents.length > 0 ? dependents : [['no other bean']]),
    section(
      'Passed over by',
      bean.passedOver.map((edge) => [edge.from, edge.via, lost(edge)]),
    ),
    section(
      'Needs',
      bean.needs.map((edge) => [edge.to, edge.via, won(edge)]),
    ),
    section(
      'Advised by',
      bean.advice.map((advice) => [adviceName(advice), advice.kind, `${advice.method}()`, caveat(advice)]),
    ),
    section(
      'Advises',
      bean.advises.map((advice) => [
        `${advice.bean}.${advice.method}()`,
        advice.kind,
        adviceName(advice),
        caveat(advice),
      ]),
    ),
    ...bean.problems.map((problem) => problemLines(problem, 'error', styles)),
    ...bean.warnings.map((warning) => problemLines(warning, 'warning', styles)),
  ];
}

function skippedLines({ name, source, reason, remedy }: SkippedBeanDescription, styles: Styles): string[] {
  const facts = { 'defined at': source, because: reason, 'to include it': remedy };
  return [`${styles.bold(name)} ${styles.yellow('is skipped')}`, ...factLines(facts, styles)];
}

/** A fact without a value is left out. */
function factLines(facts: Record<string, string | undefined>, { dim, plain }: Styles): string[] {
  const rows = Object.entries(facts).flatMap(([label, value]) => (value ? [[dim(label), plain(value)]] : []));
  return table(rows, '  ');
}
