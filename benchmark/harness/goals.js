// A goal judges a row's figures, which are all better when lower. It gives no verdict if a contestant was left out.
const { PEER_NAMES, nameOf } = require('./names');

const LEVEL_WITHIN = 1.05;

/** `round` goes against Beanery, so that a miss never reads as the goal itself. */
function times(ratio, round) {
  const digits = ratio < 10 ? 2 : 1;
  return `${(round(ratio * 10 ** digits) / 10 ** digits).toFixed(digits)}×`;
}

/** Beanery's figure is at most `limit` times that of `baseline`. */
function atMost(limit, baseline = 'hand-written') {
  return (figures) => {
    if (!(baseline in figures)) return undefined;
    const ratio = figures.beanery / figures[baseline];
    return { goal: `at most ${limit}× ${nameOf(baseline)}`, measured: times(ratio, Math.ceil), isMet: ratio <= limit };
  };
}

/** Beanery does at least `percent` of the work of `baseline` in the same time. */
function throughputOf(percent, baseline) {
  return (figures) => {
    if (!(baseline in figures)) return undefined;
    const share = (100 * figures[baseline]) / figures.beanery;
    const goal = `${percent}% of the throughput of ${baseline}`;
    return { goal, measured: `${Math.floor(share)}%`, isMet: share >= percent };
  };
}

/** Beanery's figure is at most `limit`, in the row's unit. */
function under(limit, unit) {
  return ({ beanery }) => ({
    goal: `at most ${limit} ${unit}`,
    measured: `${beanery.toFixed(2)} ${unit}`,
    isMet: beanery <= limit,
  });
}

function againstPeers(wording, factor, { only, except }) {
  const peers = only ? [only] : Object.keys(PEER_NAMES).filter((peer) => peer !== except);
  const rival = only ? nameOf(only) : `the best ${except ? 'other ' : ''}peer`;
  return (figures) => {
    const [best] = peers.filter((peer) => peer in figures).sort((left, right) => figures[left] - figures[right]);
    if (best === undefined) return undefined;
    const ratio = figures[best] / figures.beanery;
    const measured = `${times(ratio, Math.floor)} as fast as ${nameOf(best)}`;
    return { goal: `${wording} ${rival}`, measured, isMet: ratio >= factor };
  };
}

/** Beanery is `factor` times as fast as the best peer. `peers` narrows them to `only` one, or all `except` one. */
const faster = (factor, peers = {}) => againstPeers(`${factor}× as fast as`, factor, peers);

const level = (peers = {}) => againstPeers('level with', 1 / LEVEL_WITHIN, peers);

function verdictsOf({ row, figures }) {
  return 'beanery' in figures ? row.goals.flatMap((goal) => goal(figures) ?? []) : [];
}

module.exports = { atMost, faster, level, throughputOf, under, verdictsOf };
