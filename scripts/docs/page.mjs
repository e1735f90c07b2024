// Reads a Markdown page into its code blocks, links and anchors.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parsers } from 'prettier/plugins/markdown';
import { root } from '../support.mjs';

export const tutorialPage = path.join(root, 'docs', 'tutorial.md');

const nodesOf = (node) => [node, ...(node.children ?? []).flatMap(nodesOf)];

function targetsOf({ type, url, value }) {
  if (type === 'html') return [...value.matchAll(/\b(?:href|src)="([^"]*)"/g)].map(([, target]) => target);
  return url === undefined ? [] : [url];
}

/** As GitHub makes them: a repeated heading gets a number. */
function anchorsOf(headings) {
  const anchors = new Set();
  for (const heading of headings) {
    const text = nodesOf(heading)
      .map(({ value = '' }) => value)
      .join('');
    const slug = text
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

export function readPage(file) {
  const nodes = nodesOf(parsers.markdown.parse(readFileSync(file, 'utf8').replaceAll('\r\n', '\n')));
  const placeOf = (node, offset = 0) => `${path.relative('.', file)}:${node.position.start.line + offset}`;
  const blockOf = (node) => {
    const followsCode = nodes[nodes.indexOf(node) - 1]?.type === 'code';
    const [language, ...flags] = `${node.lang ?? ''} ${node.meta ?? ''}`.trim().split(/\s+/);
    const places = node.value.split('\n').map((_, index) => placeOf(node, index + 1));
    return { language, flags, text: `${node.value}\n`, place: placeOf(node), places, followsCode };
  };
  return {
    file,
    blocks: nodes.filter(({ type }) => type === 'code').map(blockOf),
    links: nodes.flatMap((node) => targetsOf(node).map((target) => ({ target, place: placeOf(node) }))),
    anchors: anchorsOf(nodes.filter(({ type }) => type === 'heading')),
  };
}

export function* brokenLinksOf({ file, links }) {
  for (const { target, place } of links.filter((link) => !/^([a-z][\w+.-]*:|\/\/)/i.test(link.target))) {
    const [name, anchor] = target.split('#').map(decodeURIComponent);
    const linked = name === '' ? file : path.resolve(path.dirname(file), name);
    if (!existsSync(linked)) yield `${place}: the link ${target} leads to no file.`;
    else if (anchor && linked.endsWith('.md') && !readPage(linked).anchors.has(anchor)) {
      yield `${place}: the link ${target} leads to no heading.`;
    }
  }
}
