// Draws a panel of bars for each row: hand-written code, Beanery and the fastest peers, on a scale from zero.
const { formatFigure } = require('./format');
const { PEER_NAMES, nameOf } = require('./names');

const PEERS_SHOWN = 3;
const COLUMNS = 2;
const MARGIN = 20;
const PANEL = { width: 430, height: 150, labels: 112, bars: 225 };
const LINE = 20;
const COLOURS = { beanery: '#1a7f37', 'hand-written': '#57606a', peer: '#afb8c1' };

const escape = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

function drawPanel({ row, figures }, index) {
  const ranked = Object.entries(figures).sort(([, left], [, right]) => left - right);
  const slowPeers = ranked.filter(([contestant]) => contestant in PEER_NAMES).slice(PEERS_SHOWN);
  const shown = ranked.filter((entry) => !slowPeers.includes(entry) || entry[0] === row.alsoCharted);
  const longest = shown.at(-1)[1];
  const bars = shown.map(([contestant, figure], position) => {
    const y = 12 + position * LINE;
    const width = Math.max(1, Math.round((figure / longest) * PANEL.bars));
    return `<g font-weight="${contestant === 'beanery' ? 'bold' : 'normal'}">
<text x="${PANEL.labels - 8}" y="${y + 11}" text-anchor="end">${escape(nameOf(contestant))}</text>
<rect x="${PANEL.labels}" y="${y}" width="${width}" height="14" fill="${COLOURS[contestant] ?? COLOURS.peer}"/>
<text x="${PANEL.labels + width + 6}" y="${y + 11}">${formatFigure(figure)} ${row.unit}</text>
</g>`;
  });
  const x = MARGIN + (index % COLUMNS) * PANEL.width;
  const y = MARGIN + 12 + Math.floor(index / COLUMNS) * PANEL.height;
  const title = `<text font-size="13" font-weight="bold">${escape(row.title.replaceAll('`', ''))}</text>`;
  return [`<g transform="translate(${x} ${y})">`, title, ...bars, '</g>'].join('\n');
}

function drawChart(results) {
  const width = 2 * MARGIN + COLUMNS * PANEL.width;
  const height = 2 * MARGIN + LINE + Math.ceil(results.length / COLUMNS) * PANEL.height;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="system-ui, sans-serif" font-size="12" fill="#1f2328">
<title>Beanery beside hand-written code and the fastest peers</title>
<rect width="${width}" height="${height}" rx="6" fill="#ffffff"/>
${results.map(drawPanel).join('\n')}
<text x="${MARGIN}" y="${height - MARGIN}" fill="#57606a">Shorter is faster. Each panel has its own scale, and shows the ${PEERS_SHOWN} fastest peers and any that a goal names.</text>
</svg>
`;
}

module.exports = { drawChart };
