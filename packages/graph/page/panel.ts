import type { AdviceDescription, Problem, ProblemRow, SkippedBeanDescription } from '@beanery/core';
import { element, type Content } from '../src/markup';
import type { BeanGraph, GraphNode, Link } from '../src/model';
import { count, duration } from '../src/text';
import { addressOf } from './place';

const SLOWEST_SHOWN = 10;
const MOST_MATCHES = 100;
const BECAUSE = { qualifier: 'by its qualifier', primary: 'as the primary one', name: 'by its name' };

/** The text beside the drawing. Each bean that it names is a link. */
export class Panel {
  constructor(
    private readonly graph: BeanGraph,
    private readonly addressFor: (node: GraphNode) => string,
  ) {}

  overview(): Content {
    const { beans, edges, profiles, problems, warnings, skipped } = this.graph.data;
    const slowest = beans
      .flatMap(({ name, creationTimeMs }) => (creationTimeMs === undefined ? [] : [{ name, ms: creationTimeMs }]))
      .sort((left, right) => right.ms - left.ms)
      .slice(0, SLOWEST_SHOWN);
    return [
      element('h2', {}, count(beans.length, 'bean')),
      facts({ dependencies: edges.length.toLocaleString('en'), profiles: profiles.join(', ') || 'none' }),
      element('p', {}, 'Click a bean for its details, or a group to open it. Drag to pan, and scroll to zoom.'),
      element('small', {}, 'Keys: / searches, d enters the drawing, arrows move, Enter opens, f focuses, Esc returns.'),
      this.#problems(problems, warnings),
      this.#criticalPath(),
      section(
        'Slowest to create',
        slowest.map(({ name, ms }) => this.#row(name, duration(ms))),
      ),
      section('Skipped', skipped.map(skippedRow)),
    ];
  }

  details(node: GraphNode): Content {
    const { name, bean, isMissing, incoming, outgoing, problems } = node;
    const dependencies = (links: Link[], end: 'from' | 'to'): Content[] =>
      links.filter(({ edge }) => edge).map((link) => this.#row(link[end].name, noteOn(link)));
    const advises = incoming
      .filter(({ kind }) => kind === 'advice')
      .flatMap(({ from }) => (from.bean?.advice ?? []).map((advice) => ({ from, advice })))
      .filter(({ advice }) => advice.aspect === name);
    return [
      element('h2', {}, name),
      element('a', { class: 'button', href: addressOf({ focus: node, depth: 1, selected: node }) }, 'Focus on it'),
      bean === undefined
        ? element('p', {}, isMissing ? 'No bean provides this.' : 'A bean of a parent context.')
        : facts({
            source: bean.source,
            type: bean.type,
            'answers to': [...bean.keys, ...bean.aliases].join(', '),
            scope: [bean.scope, bean.lazy && 'lazy', bean.primary && 'primary'].filter(Boolean).join(', '),
            'created in': bean.creationTimeMs === undefined ? undefined : duration(bean.creationTimeMs),
            'built-ins': bean.builtIns?.join(', '),
          }),
      this.#remarksOn(node).map((remark) => element('p', {}, remark)),
      this.#problems(
        problems,
        this.graph.data.warnings.filter((warning) => warning.bean === name),
      ),
      section('Needs', dependencies(outgoing, 'to')),
      section(
        'Advised by',
        (bean?.advice ?? []).map((advice) => this.#row(advice.aspect, noteOnAdvice(advice))),
      ),
      section('Needed by', dependencies(incoming, 'from')),
      section(
        'Advises',
        advises.map(({ from, advice }) => this.#row(from.name, noteOnAdvice(advice))),
      ),
    ];
  }

  matches(nodes: readonly GraphNode[], skipped: readonly SkippedBeanDescription[]): Content {
    const rows = nodes.slice(0, MOST_MATCHES).map(({ name, bean }) => this.#row(name, bean?.source));
    return [
      element('h2', {}, nodes.length === 0 ? 'No bean matches' : count(nodes.length, 'match', 'matches')),
      list(rows),
      nodes.length > rows.length && element('p', {}, `These are the first ${rows.length}.`),
      section('Skipped', skipped.slice(0, MOST_MATCHES).map(skippedRow)),
    ];
  }

  #criticalPath(): Content {
    const beans = this.graph.criticalPath.flatMap(({ bean }) => bean ?? []);
    const start = beans[0]?.startedAt;
    const total = beans.reduce((sum, { creationTimeMs = 0 }) => sum + creationTimeMs, 0);
    const rows = beans.map(({ name, creationTimeMs = 0, readyAt }) => {
      const ready = start === undefined || readyAt === undefined ? '' : ` · ready after ${duration(readyAt - start)}`;
      return this.#row(name, duration(creationTimeMs) + ready);
    });
    const introduction = [
      element('p', {}, `Each of these waits for the one before, so no start takes less than ${duration(total)}.`),
      element('a', { class: 'button', href: addressOf({ isCriticalPath: true }) }, 'Draw the path'),
    ];
    return section('Critical path', rows, undefined, introduction);
  }

  #remarksOn({ name, bean, incoming }: GraphNode): string[] {
    return [
      incoming.some(({ edge }) => edge) ? [] : 'No bean needs it.',
      bean?.isAdvicePending ? 'A factory makes it, so its advice is fully known only once it is made.' : [],
      this.graph.data.criticalPath.includes(name) ? 'It is on the critical path of the start.' : [],
    ].flat();
  }

  #problems(errors: readonly Problem[], warnings: readonly Problem[]): Content {
    const rowsOf = (rows: readonly ProblemRow[] = []): Content =>
      list(rows.map(({ name, note, location }) => this.#row(name, [note, location].filter(Boolean).join(' · '))));
    const card = ({ code, bean, message, location, excerpt, steps, nearMisses, fix }: Problem): Content => [
      element('strong', {}, code),
      bean !== undefined && [' in ', this.#link(bean)],
      element('p', {}, lines(message)),
      excerpt !== undefined && element('pre', {}, lines(excerpt)),
      steps?.length ? rowsOf(steps) : element('small', {}, location),
      nearMisses?.length ? [element('p', {}, 'Considered:'), rowsOf(nearMisses)] : undefined,
      element('p', {}, lines(`Fix: ${fix}`)),
    ];
    return [section('Faults', errors.map(card), 'problems'), section('Warnings', warnings.map(card), 'warnings')];
  }

  #row(name: string, note: string | undefined): Content {
    return [this.#link(name), element('small', {}, note)];
  }

  #link(name: string): Content {
    const node = this.graph.nodes.get(name);
    if (node === undefined) return element('code', {}, name);
    return element(
      'a',
      { href: this.addressFor(node), class: node.problems.length > 0 ? 'has-problem' : undefined },
      name,
    );
  }
}

function noteOn({ edge }: Link): string | undefined {
  if (edge?.chosenBy === undefined) return edge?.via;
  const reason = edge.isOverFallbacks ? 'as the only one that is no fallback' : BECAUSE[edge.chosenBy];
  return `${edge.via} · chosen over ${edge.over?.join(', ')} ${reason}`;
}

function noteOnAdvice({ advice, kind, method, isCallback }: AdviceDescription): string {
  const caveat = isCallback ? ', not when the container calls it' : '';
  return `${advice === undefined ? '' : `${advice}() `}${kind} ${method}()${caveat}`;
}

function skippedRow({ name, reason, source }: SkippedBeanDescription): Content {
  return [element('code', {}, name), element('small', {}, reason), element('small', {}, source)];
}

function facts(values: Record<string, string | undefined>): Content {
  const rows = Object.entries(values).filter(([, value]) => value);
  return element('dl', {}, ...rows.map(([label, value]) => [element('dt', {}, label), element('dd', {}, value)]));
}

function section(title: string, rows: readonly Content[], style?: string, introduction?: Content): Content {
  const heading = element('h3', {}, title, ' ', element('span', {}, rows.length.toLocaleString('en')));
  return (
    rows.length > 0 && element('section', { 'aria-label': title, class: style }, heading, introduction, list(rows))
  );
}

function list(rows: readonly Content[]): Content {
  const items = rows.map((row) => element('li', {}, row));
  return element('ul', {}, items);
}

function lines(text: string): Content {
  return text.split(/\r?\n/).map((line) => element('span', { class: 'line' }, line));
}
