// Shows results on the terminal, and writes them into the manual.
const { readFileSync, writeFileSync } = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { drawChart } = require('./chart');
const { formatFigure } = require('./format');
const { verdictsOf } = require('./goals');
const { LIBRARY_NAMES, PEER_NAMES, nameOf } = require('./names');

const PAGE = path.join(__dirname, '..', '..', 'docs', 'performance.md');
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
  const libraries = Object.keys(LIBRARY_NAMES);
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
  const verdicts = results.flatMap(verdictsOf);
  const hasPeers = ({ figures }) => Object.keys(figures).some((contestant) => contestant in PEER_NAMES);
  return [
    `![Beanery beside hand-written code and the fastest peers](${CHART})`,
    `One run on ${describeMachine()}.`,
    '## Goals',
    `${verdicts.filter(({ isMet }) => isMet).length} of ${verdicts.length} are met. "Level" allows 5%.`,
    goalsTable(results),
    '## Figures',
    'Lower is better. A library with an empty cell does not take part in that row.',
    peersTable(results.filter(hasPeers)),
    baselinesTable(results.filter((result) => !hasPeers(result))),
  ].join('\n\n');
}

async function writeFigures(results) {
  const prettier = require('prettier');
  const page = readFileSync(PAGE, 'utf8').replace(FIGURES, () => `\n${figuresText(results)}\n\n`);
  writeFileSync(PAGE, await prettier.format(page, { ...(await prettier.resolveConfig(PAGE)), filepath: PAGE }));
  writeFileSync(path.join(path.dirname(PAGE), CHART), drawChart(results.filter(({ row }) => row.isCharted)));
}

module.exports = { printResult, writeFigures };
