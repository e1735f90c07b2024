import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Browser, type Page } from 'playwright-core';
import { folderWith } from '../../context/test/io/support';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find(existsSync);

const canBrowse = executablePath !== undefined || process.env.BEANERY_TEST_EVERYTHING === '1';
if (!canBrowse) process.stderr.write("Skipped: the graph's page in a browser. Install Chromium.\n");

export const describeInBrowser = canBrowse ? describe : describe.skip;

let browser: Browser | undefined;
const complaints: string[] = [];

afterEach(async () => {
  await Promise.all(browser?.contexts().map((context) => context.close()) ?? []);
  expect(complaints.splice(0)).toEqual([]);
});
afterAll(() => browser?.close());

/** Opens a page from a file, offline. An error in it, or a request for anything else, fails the test. */
export async function open(html: string): Promise<Page> {
  if (executablePath === undefined) throw new Error('Chromium is not on the PATH.');
  browser ??= await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  const address = pathToFileURL(join(folderWith({ 'graph.html': html }), 'graph.html')).href;
  const page = await browser.newPage({ viewport: { width: 1400, height: 850 }, offline: true });
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => complaints.push(message.text()));
  page.on('request', (request) => request.url().startsWith(address) || complaints.push(request.url()));
  await page.goto(address);
  return page;
}
