import { basename, dirname, extname, resolve } from 'node:path';
import type { ContextDescription } from '@beanery/context';
import { packageFolderOf } from '@beanery/context/spi';
import type { GraphFormat } from '@beanery/graph';
import { UsageError, type Call, type Command } from '../command';
import { examine, reportOn } from '../examine';
import { writeOutput } from '../files';
import { findBeans, noSuchBean } from '../find-beans';
import { count } from '../terminal';

const FORMATS: readonly GraphFormat[] = ['html', 'svg', 'dot', 'mmd'];

export const graph: Command = {
  name: 'graph',
  summary: 'Draw the beans as an offline page, or as SVG, Graphviz or Mermaid',
  options: {
    out: { value: 'file', help: 'The file to write: .html, .svg, .dot or .mmd. The default is graph.html' },
    focus: { value: 'bean', help: 'Draw the neighbourhood of one bean' },
    depth: { value: 'steps', help: 'How far the neighbourhood reaches. The default is 1' },
  },
  run(call) {
    const file = call.valueOf('out') ?? 'graph.html';
    const format = FORMATS.find((each) => `.${each}` === extname(file).toLowerCase());
    if (format === undefined) throw new UsageError(`${file} has no known format. End it in .html, .svg, .dot or .mmd.`);
    const depth = depthOf(call);
    const description = examine(call);
    const focus = focusOf(call, description);
    // No other command needs the layout library.
    const { renderGraph } = require('@beanery/graph') as typeof import('@beanery/graph');
    writeOutput(file, renderGraph(description, { format, title: titleOf(call), focus, depth }));
    const { length } = description.beans;
    const what = focus === undefined ? count(length, 'bean') : `the neighbourhood of ${focus}`;
    return reportOn(description, call, { file, format, beanCount: length }, [
      call.styles.plain(`Wrote ${file}: ${what}.`),
    ]);
  },
};

function depthOf(call: Call): number | undefined {
  const given = call.valueOf('depth');
  if (given === undefined) return undefined;
  if (!call.has('focus')) throw new UsageError('--depth needs --focus <bean>.');
  if (!/^[1-9]\d{0,8}$/.test(given)) throw new UsageError(`--depth takes a whole number from 1 up, not "${given}".`);
  return Number(given);
}

function focusOf(call: Call, description: ContextDescription): string | undefined {
  const wanted = call.valueOf('focus');
  if (wanted === undefined) return undefined;
  const names = findBeans({ ...description, skipped: [] }, wanted);
  if (names.length > 1) throw new UsageError(`"${wanted}" is the type of ${names.join(', ')}. Focus on one of them.`);
  // A problem may be the very reason why the bean is not there, and the whole graph shows it.
  if (names.length === 1 || description.problems.length > 0) return names[0];
  if (findBeans(description, wanted).length === 0) throw noSuchBean(description, wanted, call.source);
  throw new UsageError(`"${wanted}" is skipped. See: beanery why ${call.source} ${wanted}`);
}

function titleOf({ source }: Call): string {
  const path = resolve(source);
  return basename(packageFolderOf(path) ?? dirname(path));
}
