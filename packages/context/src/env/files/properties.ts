// @lazy-part config-files
import type * as Parser from 'properties-file/parser';
import { HeapBudget } from '../heap-budget';
import type { Setting } from '../sources/layer';
import { addSetting, countOf, malformed, type Format } from './documents';
import { isGuard } from './profile-keys';

const SEPARATOR = /^[#!]---\s*$/;
/** The library makes an object of every line, blank ones too, so it is given this many characters at a time. */
const CHUNK_LENGTH = 65_536;
const BYTES_PER_LINE = 150;

/** The settings between two `#---` lines. */
interface Section {
  readonly settings: Setting[];
  /** True when the `#---` before it has another comment line directly above or below it. */
  followsBanner: boolean;
}

/** Reads the text of a .properties file as Java does. `file` is how errors refer to it. */
export function parseProperties(text: string, file = 'the properties'): Record<string, string> {
  const settings = readProperties(text, file, new HeapBudget(file)).flat();
  // `fromEntries` defines its keys, so `__proto__` is one like any other.
  return Object.fromEntries(settings.map(({ key, value }) => [key, value as string]));
}

/**
 * As in Spring Boot, the comment `#---` starts another document, unless it is a part of a banner of comment lines.
 * A banner still starts one where a profile condition follows that cannot be meant for the document before it.
 */
export const readProperties: Format = (text, file, heap) => {
  const documents: Setting[][] = [];
  let awaitsGuard = false;
  for (const { settings, followsBanner } of sectionsOf(text, file, heap)) {
    const hasGuard = settings.some(isGuard);
    if (!followsBanner || (hasGuard && !awaitsGuard)) {
      awaitsGuard = documents.length > 0;
      // An empty document is used again, so that a file of nothing but separators takes no memory.
      if (documents.at(-1)?.length !== 0) documents.push([]);
    }
    for (const setting of settings) documents.at(-1)!.push(setting);
    awaitsGuard &&= !hasGuard;
  }
  return documents;
};

function* sectionsOf(text: string, file: string, heap: HeapBudget): Generator<Section> {
  let section: Section = { settings: [], followsBanner: false };
  let lastComment: { readonly mark: string; readonly line: number; readonly isSeparator: boolean } | undefined;
  for (const [node, line] of nodesOf(withoutEmptyContinuations(text).replace(/\r\n?/g, '\n'), file, heap)) {
    if (node.type === 'property') {
      addSetting(section.settings, { key: node.key, value: node.value, origin: `${file}:${line}` }, heap);
      continue;
    }
    const above = lastComment?.line === line - 1 && lastComment.mark === node.delimiter ? lastComment : undefined;
    lastComment = { mark: node.delimiter, line, isSeparator: SEPARATOR.test(node.rawLine) };
    if (lastComment.isSeparator) {
      if (section.settings.length > 0 || !section.followsBanner) yield section;
      section = { settings: [], followsBanner: above !== undefined };
    } else if (above?.isSeparator) section.followsBanner = true;
  }
  yield section;
}

/** Java skips a line that is only a backslash, unless it continues another. The library starts an entry there. */
function withoutEmptyContinuations(text: string): string {
  if (!/^[ \t\f]*\\$/m.test(text)) return text;
  const pieces: string[] = [];
  let done = 0;
  let isContinued = false;
  for (const { 1: line, index } of text.matchAll(/([^\r\n]*)(?:\r\n?|\n)/gy)) {
    // At the very end, Java too reads it as an empty key.
    if (index + line.length + 1 === text.length) break;
    if (!isContinued && /^[ \t\f]*\\$/.test(line)) {
      pieces.push(text.slice(done, index));
      done = index + line.length;
      continue;
    }
    const isComment: boolean = !isContinued && /^[ \t\f]*[#!]/.test(line);
    isContinued = !isComment && line.replaceAll('\\\\', ' ').endsWith('\\');
  }
  return [...pieces, text.slice(done)].join(' ');
}

/** Gives each property and comment with the number of its first line. */
function* nodesOf(
  text: string,
  file: string,
  heap: HeapBudget,
): Generator<[Parser.PropertyNode | Parser.CommentNode, number]> {
  // A chunk never ends within a continued line. The next one starts with the line break, as an empty first line.
  const chunkEnd = /(?<!\\)\n|$/g;
  for (let start = 0, linesBefore = 0; start < text.length;) {
    chunkEnd.lastIndex = Math.min(start + CHUNK_LENGTH, text.length);
    const chunk = text.slice(start, chunkEnd.exec(text)!.index);
    const lineBreaks = countOf('\n', chunk);
    heap.require(lineBreaks * BYTES_PER_LINE);
    for (const node of parseChunk(chunk, file, linesBefore)) {
      if (node.type === 'property') yield [node, linesBefore + node.startingLineNumber];
      else if (node.type === 'comment') yield [node, linesBefore + node.lineNumber];
    }
    start += chunk.length;
    linesBefore += lineBreaks;
  }
}

function parseChunk(text: string, file: string, linesBefore: number): readonly Parser.PropertiesNode[] {
  const { Properties } = require('properties-file/parser') as typeof Parser;
  try {
    return new Properties(text).nodes;
  } catch {
    // A bad \u is the only error that the format knows, and the library does not say where, so each is marked and sought.
    const { nodes } = new Properties(text.replace(/\\[\\u]/g, (escape) => (escape === '\\u' ? '\uffff' : escape)));
    const bad = nodes.find(
      (node) => node.type === 'property' && /\uffff(?![\da-f]{4})/i.test(`${node.key}=${node.value}`),
    ) as Parser.PropertyNode | undefined;
    throw malformed(
      file,
      linesBefore + (bad?.startingLineNumber ?? 1),
      'has a \\u without four hexadecimal digits after it',
      'double each backslash of a Windows path, or complete the escape.',
    );
  }
}
