import { stripVTControlCharacters } from 'node:util';

const CODES = { bold: [1, 22], dim: [2, 22], red: [31, 39], green: [32, 39], yellow: [33, 39], cyan: [36, 39] };

/** The ways to colour text. Each of them also escapes control characters. */
export type Styles = Readonly<Record<keyof typeof CODES | 'plain', (text: string) => string>>;

export function stylesFor(stream: NodeJS.WriteStream): Styles {
  const hasColour = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  const styles = Object.entries(CODES).map(([name, [on, off]]) => [
    name,
    (text: string) => (hasColour && text !== '' ? `\x1b[${on}m${printable(text)}\x1b[${off}m` : printable(text)),
  ]);
  return { ...Object.fromEntries(styles), plain: printable } as Styles;
}

/** A name or a value may hold anything, and must neither break a line nor steer the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (char) =>
    char === '\n' ? '\\n' : `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

// One long value should not push every other row's last column off the screen.
const WIDEST_COLUMN = 60;

/** Aligns rows of styled cells. */
export function table(rows: readonly (readonly string[])[], indent = ''): string[] {
  const widthOf = (cell: string): number => stripVTControlCharacters(cell).length;
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 0, widthOf(cell) > WIDEST_COLUMN ? 1 : widthOf(cell));
    });
  }
  const padded = (cell: string, column: number): string[] =>
    widths[column] === 0 ? [] : [cell + ' '.repeat(Math.max(0, widths[column] - widthOf(cell)))];
  return rows.map((row) => (indent + row.flatMap(padded).join('   ')).trimEnd());
}

/** Joins blocks of lines with an empty line between them. Empty blocks are left out. */
export function paragraphs(...blocks: (readonly string[])[]): string {
  return blocks
    .filter((block) => block.length > 0)
    .map((block) => block.join('\n'))
    .join('\n\n');
}

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount} ${amount === 1 ? one : many}`;
}
