import { createHash } from 'node:crypto';
import { element, Markup } from '../markup';
import type { GraphData } from '../model';
import type { Focus } from '../view';

/** The build puts packages/graph/page here, so that no file is read and an application's bundle can make the page. */
declare const PAGE: { readonly script: string; readonly style: string };

export function pageOf(data: GraphData, focus?: Focus): string {
  const policy = `default-src 'none'; script-src ${hashOf(PAGE.script)}; style-src ${hashOf(PAGE.style)}; img-src data:`;
  const json = JSON.stringify({ data, focus }).replaceAll('<', '\\u003c');
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    '<link rel="icon" href="data:,">',
    element('title', {}, data.title).source,
    element('style', {}, new Markup(PAGE.style)).source,
    '<body>',
    '<noscript>This page draws the beans with JavaScript.</noscript>',
    element('script', { type: 'application/json', id: 'data' }, new Markup(json)).source,
    element('script', {}, new Markup(PAGE.script)).source,
    '</html>\n',
  ].join('\n');
}

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}
