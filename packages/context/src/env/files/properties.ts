import type * as Parser from 'properties-file/parser';
import type { Setting } from '../sources/layer';
import { malformed, type Format } from './documents';

/** Reads the text of a .properties file as Java does. `file` is how errors refer to it. */
export function parseProperties(text: string, file = 'the properties'): Record<string, string> {
  const settings = readProperties(text, file).flat();
  // `fromEntries` defines its keys, so `__proto__` is one like any other.
  return Object.fromEntries(settings.map(({ key, value }) => [key, value as string]));
}

/** As in Spring Boot, the comment `#---` starts another document. */
export const readProperties: Format = (text, file) => {
  const documents: Setting[][] = [[]];
  for (const node of nodesOf(withoutEmptyContinuations(text), file)) {
    if (node.type === 'comment' && /^[#!]---\s*$/.test(node.rawLine)) documents.push([]);
    if (node.type !== 'property') continue;
    documents.at(-1)!.push({ key: node.key, value: node.value, origin: `${file}:${node.startingLineNumber}` });
  }
  return documents;
};

/** Java skips a line that is only a backslash, unless it continues another. The library starts an entry there. */
function withoutEmptyContinuations(text: string): string {
  if (!/^[ \t\f]*\\$/m.test(text)) return text;
  let isContinued = false;
  return text.replace(/(?<![^\r\n])([^\r\n]*)(\r\n?|\n)/g, (whole, line: string, end: string, at: number) => {
    // At the very end, Java too reads it as an empty key.
    if (at + line.length + 1 === text.length) return whole;
    if (!isContinued && /^[ \t\f]*\\$/.test(line)) return ` ${end}`;
    const isComment = !isContinued && /^[ \t\f]*[#!]/.test(line);
    isContinued = !isComment && line.replaceAll('\\\\', ' ').endsWith('\\');
    return whole;
  });
}

function nodesOf(text: string, file: string): readonly Parser.PropertiesNode[] {
  const { Properties } = require('properties-file/parser') as typeof Parser;
  try {
    return new Properties(text).nodes;
  } catch {
    // A bad \u is the only fault that the format knows, and the library does not say where: mark each, and look.
    const { nodes } = new Properties(text.replace(/\\[\\u]/g, (escape) => (escape === '\\u' ? '\uffff' : escape)));
    const faulty = nodes.find(
      (node) => node.type === 'property' && /\uffff(?![\da-f]{4})/i.test(`${node.key}=${node.value}`),
    ) as Parser.PropertyNode | undefined;
    throw malformed(
      file,
      faulty?.startingLineNumber ?? 1,
      'has a \\u without four hexadecimal digits after it',
      'double each backslash of a Windows path, or complete the escape.',
    );
  }
}
