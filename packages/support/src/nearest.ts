/** The names that `wanted` may be a misspelling of, closest first. */
export function nearestNames(wanted: string, names: Iterable<string>, most = 3): string[] {
  const target = wanted.toLowerCase();
  const limit = Math.min(3, Math.max(1, Math.floor(target.length / 3)));
  const close: { name: string; distance: number }[] = [];
  for (const name of names) {
    if (name === wanted || Math.abs(name.length - target.length) > limit) continue;
    const distance = editDistance(target, name.toLowerCase(), limit);
    if (distance <= limit) close.push({ name, distance });
  }
  close.sort((left, right) => left.distance - right.distance);
  return [...new Set(close.map(({ name }) => name))].slice(0, most);
}

/** Counts a swap of neighbours as one edit. Only cells within `limit` of the diagonal are computed. */
function editDistance(left: string, right: string, limit: number): number {
  const rows = [0, 1, 2].map(() => new Array<number>(right.length + 2).fill(limit + 1));
  for (let j = 0; j <= Math.min(limit, right.length); j++) rows[0][j] = j;
  for (let i = 1; i <= left.length; i++) {
    const [row, above, twoAbove] = [rows[i % 3], rows[(i + 2) % 3], rows[(i + 1) % 3]];
    const first = Math.max(1, i - limit);
    let best = (row[first - 1] = first === 1 ? i : limit + 1);
    for (let j = first; j <= Math.min(right.length, i + limit); j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (left[i - 1] === right[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && left[i - 1] === right[j - 2] && left[i - 2] === right[j - 1]) {
        row[j] = Math.min(row[j], twoAbove[j - 2] + 1);
      }
      best = Math.min(best, row[j]);
    }
    if (best > limit) return best;
  }
  return rows[left.length % 3][right.length];
}
