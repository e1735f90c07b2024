// Shows results on the terminal, and writes the figures into the manual and the verdicts into the README beside it.
const { readFileSync, writeFileSync } = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { drawChart } = require('./chart');
const { formatFigure } = require('./format');
const { verdictsOf } = require('./goals');
const { LIBRARY_NAMES, PEER_NAMES, nameOf } = require('./names');

const PAGE = path.join(__dirname, '..', '..', 'docs', 'performance.md');
const GOALS_PAGE = path.join(__dirname, '..', 'README.md');
const CHART = 'performance.svg';
const FIGURES = /(?<=<!-- figures -->\n)[^]*(?=<!-- end of figures -->)/;

function printResult(result) {
  const { row, figures } = result;
  console.log(`${row.title} [${row.id}]`);
  for (const [contestant, figure] of Object.entries(figures).sort(([, left], [, right]) => left - right)) {
    console.log(`  ${nameOf(contestant).padEnd(20)}${formatFigure(figure).padStart(10)} ${row.unit}`);
  }
  for (const { goal, measured, isMet } of verdictsOf(result)) {
    console.log(`  ${isMet ? 'met   ' : 'MISSED'}  ${goal}: ${measured}`);
  }
  console.log();
}

function table(head, rows) {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function goalsTable(results) {
  const rows = results.flatMap((result) =>
    verdictsOf(result).map(({ goal, measured, isMet }, index) => [
      index === 0 ? result.row.title : '',
      goal,
      measured,
      isMet ? 'met' : '**missed**',
    ]),
  );
  return table(['Work', 'Goal', 'Measured', 'Verdict'], rows);
}

function peersTable(results) {
  const libraries = Object.keys(LIBRARY_NAMES).filter((name) => results.some(({ figures }) => name in figures));
  const rows = results.map(({ row, figures }) => [
    `${row.title} (${row.unit})`,
    ...libraries.map((library) => (library in figures ? formatFigure(figures[library]) : '')),
  ]);
  return table(['Work', ...libraries.map(nameOf)], rows);
}

function baselinesTable(results) {
  const rows = results.map(({ row, figures: { beanery, ...others } }) => {
    const withUnit = (figure) => `${formatFigure(figure)} ${row.unit}`;
    const baselines = Object.entries(others).map(([name, figure]) => `${nameOf(name)}: ${withUnit(figure)}`);
    return [row.title, withUnit(beanery), baselines.join('; ')];
  });
  return table(['Work', 'Beanery', 'Compared with'], rows);
}

function describeMachine() {
  const processor = `${os.cpus()[0].model.trim()} (${os.availableParallelism()} cores)`;
  const memory = `${Math.round(os.totalmem() / 2 ** 30)} GB`;
  return `${processor}, ${memory}, ${os.type()} ${os.arch()}, Node ${process.versions.node}`;
}

function figuresText(results) {
  const hasPeers = ({ figures }) => Object.keys(figures).filter((contestant) => contestant in PEER_NAMES).length > 1;
  return [
    `![Beanery beside hand-written code and the fastest peers](${CHART})`,
    `Measured on ${describeMachine()}. Lower is better.`,
    '## Beside other containers',
    'A library with an empty cell does not take part in that row.',
    peersTable(results.filter(hasPeers)),
    '## Features, growth and size',
    baselinesTable(results.filter((result) => !hasPeers(result))),
  ].join('\n\n');
}

function goalsText(results) {
  const verdicts = results.flatMap(verdictsOf);
  const summary = `${verdicts.filter(({ isMet }) => isMet).length} of ${verdicts.length} are met. "Level" allows 5%.`;
  return `${summary}\n\n${goalsTable(results)}`;
}

async function writeInto(filepath, text) {
  const prettier = require('prettier');
  const page = readFileSync(filepath, 'utf8').replace(FIGURES, () => `\n${text}\n\n`);
  writeFileSync(filepath, await prettier.format(page, { ...(await prettier.resolveConfig(filepath)), filepath }));
}

async function writeFigures(results) {
  await writeInto(PAGE, figuresText(results));
  await writeInto(GOALS_PAGE, goalsText(results));
  writeFileSync(path.join(path.dirname(PAGE), CHART), drawChart(results.filter(({ row }) => row.isCharted)));
}

module.exports = { printResult, writeFigures };
