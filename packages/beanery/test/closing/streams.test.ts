import { AnnotationConfigApplicationContext, Component } from 'beanery';
import { createCipheriv, createHash } from 'node:crypto';
import { once } from 'node:events';
import { createWriteStream, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { connect, createServer, Socket, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { createGzip, gunzipSync } from 'node:zlib';
import { freePort, HOST } from '../../../../test/support';
import { closeAsBean } from './support';

const folder = mkdtempSync(join(tmpdir(), 'streams-'));
afterAll(() => rmSync(folder, { recursive: true }));

const LINES = Array.from({ length: 5000 }, (_, line) => `${line} ${Math.sin(line)}\n`);
function filled<T extends Writable>(stream: T): T {
  for (const line of LINES) stream.write(line);
  return stream;
}

test.each([undefined, 'end'])('a file has every line, and is closed (destroyMethod: %s)', async (method) => {
  const file = join(folder, `journal-${method}`);
  const stream = filled(createWriteStream(file));

  await closeAsBean(stream, method);

  expect(readFileSync(file, 'utf8')).toBe(LINES.join(''));
  expect(stream.closed).toBe(true);
});

test('a transform is flushed through the streams that it is piped to', async () => {
  const file = join(folder, 'archive.gz');
  const head = new PassThrough();
  head.pipe(createGzip()).pipe(createWriteStream(file));

  await closeAsBean(filled(head));

  expect(gunzipSync(readFileSync(file)).toString()).toBe(LINES.join(''));
});

test('whoever reads a transform gets all of it', async () => {
  const stream = new PassThrough();
  const read = text(stream);

  await closeAsBean(filled(stream));

  expect(await read).toBe(LINES.join(''));
});

test('a destination that the pipe does not end stays open', async () => {
  const [stream, shared] = [new PassThrough(), new PassThrough().resume()];
  stream.pipe(shared, { end: false });

  expect(await closeAsBean(filled(stream))).toEqual([]);
  expect(shared.writable).toBe(true);
});

test('a socket sends what it holds, and does not wait for a peer that stays open', async () => {
  const server = createServer({ allowHalfOpen: true });
  await once(server.listen(0, HOST), 'listening');
  const socket = connect((server.address() as AddressInfo).port, HOST);
  const [peer] = await once(server, 'connection');
  let received = '';
  const ended = once(
    peer.on('data', (chunk: Buffer) => (received += chunk)),
    'end',
  );

  expect(await closeAsBean(filled(socket))).toEqual([]);

  await ended;
  expect(received).toBe(LINES.join(''));
  peer.destroy();
  server.close();
});

test('a component that is a stream is flushed, unless it has a dispose method of its own', async () => {
  const trace: string[] = [];
  @Component()
  class Sink extends Writable {
    override _write(chunk: Buffer, _encoding: string, done: () => void) {
      setImmediate(() => (trace.push(String(chunk)), done()));
    }
  }
  @Component()
  class Special extends Writable {
    override async [Symbol.asyncDispose]() {
      trace.push(`disposed, ended: ${this.writableEnded}`);
    }
  }
  const context = new AnnotationConfigApplicationContext(Sink, Special);
  for (const word of ['a', 'b']) context.getBean(Sink).write(word);

  await context.close();

  expect(trace).toEqual(['disposed, ended: false', 'a', 'b']);
});

test('stdout and stderr are never ended', async () => {
  for (const stream of [process.stdout, process.stderr, createWriteStream('', { fd: 1 })]) {
    await closeAsBean(stream);
    expect([stream.writableEnded, stream.destroyed]).toEqual([false, false]);
  }
});

test('a stream that is finished, destroyed or empty closes at once', async () => {
  const finished = new PassThrough().end();
  await once(finished, 'finish');
  const failed = new PassThrough().on('error', () => {}).destroy(new Error('earlier'));

  for (const stream of [finished, failed, new PassThrough()]) expect(await closeAsBean(stream)).toEqual([]);
});

test('a write that fails during the flush fails close()', async () => {
  const stream = new Writable({ write: (_chunk, _encoding, done) => setTimeout(done, 50, new Error('disk full')) });
  stream.cork();
  stream.write('line');

  await expect(closeAsBean(stream)).rejects.toThrow(`'product': its destroy method end() threw "disk full"`);
});

test('a stream that stalls for five seconds is destroyed and logged, but a slow one is waited for', async () => {
  const unread = [filled(new PassThrough()), new PassThrough().end('little')];
  const slow = new Writable({ write: (_chunk, _encoding, done) => setTimeout(done, 2000) });
  for (const word of ['a', 'b', 'c']) slow.write(word);

  const logged = await Promise.all([...unread, slow].map((stream) => closeAsBean(stream)));

  const stalled = [expect.stringMatching(/close-timeout.*'product' made no progress for 5000 ms/)];
  expect(logged).toEqual([stalled, stalled, []]);
  expect(unread.map(({ destroyed }) => destroyed)).toEqual([true, true]);
  expect(slow.writableFinished).toBe(true);
});

test('a hash or a cipher that was not used as a stream is not ended', async () => {
  const hash = createHash('sha256');
  hash.update('text').digest();
  const cipher = createCipheriv('aes-128-cbc', Buffer.alloc(16), Buffer.alloc(16));
  cipher.final();

  expect(await Promise.all([hash, cipher].map((each) => closeAsBean(each)))).toEqual([[], []]);
});

test('a socket with nothing to send does not wait for its connection', async () => {
  const port = await freePort();
  const sockets = [new Socket(), connect(port, HOST).on('error', () => {})];

  expect(await Promise.all(sockets.map((each) => closeAsBean(each)))).toEqual([[], []]);
  expect(sockets.map(({ destroyed }) => destroyed)).toEqual([true, true]);
});
