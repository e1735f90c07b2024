import { GAP, type Gap } from './tree';

/** Tests text against a pattern in which `*` stands for any run of characters. Never backtracks. */
export function globTest(pattern: string): (text: string) => boolean {
  const [head, ...middle] = pattern.split('*');
  const tail = middle.pop();
  if (tail === undefined) return (text) => text === pattern;
  return (text) => {
    if (!text.startsWith(head) || !text.endsWith(tail)) return false;
    let offset = head.length;
    for (const part of middle) {
      const found = text.indexOf(part, offset);
      if (found < 0) return false;
      offset = found + part.length;
    }
    return offset <= text.length - tail.length;
  };
}

/**
 * Tests a list against one test for each item, where a gap stands for any run of items.
 * Only the latest gap is ever widened, so the time is at most the product of the lengths.
 */
export function matchesSequence<T>(
  tests: readonly (((item: T, index: number) => boolean) | Gap)[],
  items: readonly T[],
): boolean {
  let [next, gap, resumeAt] = [0, -1, 0];
  for (let index = 0; index < items.length;) {
    const test = tests[next];
    if (test === GAP) {
      gap = next++;
      resumeAt = index;
    } else if (test?.(items[index], index)) {
      next++;
      index++;
    } else if (gap >= 0) {
      next = gap + 1;
      index = ++resumeAt;
    } else {
      return false;
    }
  }
  while (tests[next] === GAP) next++;
  return next === tests.length;
}
