import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import { AnnotationConfigApplicationContext, type Resource } from 'beanery';

function served(contentType: string, hex: string): RequestListener {
  return (_, response) => response.writeHead(200, { 'content-type': contentType }).end(Buffer.from(hex, 'hex'));
}

const routes: Record<string, RequestListener> = {
  '/docs/my%20terms.txt': (_, response) => response.end('Terms'),
  '/docs/moved': (_, response) => response.writeHead(302, { location: 'my%20terms.txt' }).end(),
  '/get-only': (request, response) => response.writeHead(request.method === 'GET' ? 200 : 405).end(),
  '/whoami': (request, response) => response.end(atob(request.headers.authorization!.replace('Basic ', ''))),
  '/latin1': served('text/plain; charset=ISO-8859-1', 'e9'),
  '/japanese': served('text/plain;format=flowed; Charset="Shift_JIS"', '93fa967b'),
  '/mislabelled': served('text/plain; charset=ISO-8859-1', 'c3a9'),
  '/marked': served('text/plain; charset=ISO-8859-1', 'efbbbfc3a9'),
  '/unheard-of': served('text/plain; charset=klingon', '61'),
  '/broken': (_, response) => response.writeHead(500).end(),
  '/hangs-up': (request) => request.socket.destroy(),
  '/stalls': (_, response) => response.write('a'),
  '/announces-much': (_, response) => response.writeHead(200, { 'content-length': 11 * 2 ** 20 }).write('a'),
  '/inflates': (_, response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('a'.repeat(1e5))),
};
const server = createServer((request, response) => {
  const route = routes[request.url!.split('?')[0]];
  return route ? route(request, response) : response.writeHead(404).end();
});

function resourceAt(path: string, credentials = ''): Resource {
  const { port } = server.address() as AddressInfo;
  return new AnnotationConfigApplicationContext().getResource(`http://${credentials}127.0.0.1:${port}${path}`);
}

beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => server.close().closeAllConnections());

test('a URL is downloaded, through redirects', async () => {
  const moved = resourceAt('/docs/moved');
  const terms = moved.createRelative('my terms.txt');

  expect([await moved.readTextAsync(), await terms.readTextAsync()]).toEqual(['Terms', 'Terms']);
  expect([terms.getFilename(), terms.getFile()]).toEqual(['my terms.txt', undefined]);
});

test("text is decoded by the server's charset, unless a byte order mark or the caller overrules it", async () => {
  expect(await resourceAt('/latin1').readTextAsync()).toBe('é');
  expect(await resourceAt('/japanese').readTextAsync()).toBe('日本');
  expect(await resourceAt('/marked').readTextAsync()).toBe('é');
  expect(await resourceAt('/mislabelled').readTextAsync({ encoding: 'utf-8' })).toBe('é');
  await expect(resourceAt('/unheard-of').readTextAsync()).rejects.toThrow(/bad-encoding.*klingon/);
});

test('existsAsync tells a missing resource from a failing server', async () => {
  expect(await resourceAt('/get-only').existsAsync()).toBe(true);
  expect(await resourceAt('/gone').existsAsync()).toBe(false);
  await expect(resourceAt('/broken').existsAsync()).rejects.toThrow('the server answered 500');
  await expect(resourceAt('/gone').readTextAsync()).rejects.toThrow('missing-resource');
  await expect(resourceAt('/hangs-up').readTextAsync()).rejects.toThrow('unreadable-resource');
});

test('the synchronous methods point to the asynchronous ones', () => {
  expect(() => resourceAt('/').readText()).toThrow(/needs-waiting.*readTextAsync/s);
  expect(() => resourceAt('/').exists()).toThrow(/needs-waiting.*existsAsync/s);
});

test('the timeout covers the body too', async () => {
  await expect(resourceAt('/stalls').readBytesAsync({ timeout: 50 })).rejects.toThrow('more than 50 ms');
});

test('the size limit holds for an announced length and for what a body inflates to', async () => {
  await expect(resourceAt('/announces-much').readBytesAsync()).rejects.toThrow('limit of 10,485,760 bytes');
  await expect(resourceAt('/inflates').readBytesAsync({ maxBytes: 1000 })).rejects.toThrow('resource-too-large');
});

test('credentials are sent, and appear in no message', async () => {
  expect(await resourceAt('/whoami', 'ada:p%40ss@').readTextAsync()).toBe('ada:p@ss');
  const error = await resourceAt('/broken?token=hunter2', 'ada:hunter2@').readTextAsync().catch(String);

  expect(error).toContain('/broken cannot be read');
  expect(error).not.toContain('hunter2');
});
