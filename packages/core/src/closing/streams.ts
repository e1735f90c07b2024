import type { Duplex, Writable } from 'node:stream';
import { hasMethod } from '@beanery/support';
import { PATIENCE_MS, type Convention, type ReportForced } from './convention';

/** A writable stream of Node or of the readable-stream package, with the members that only some of them have. */
export type Stream = Writable &
  Partial<Pick<Duplex, 'readableLength' | 'readableFlowing'>> & {
    readonly fd?: unknown;
    readonly bytesWritten?: number;
    readonly pending?: boolean;
    readonly _writableState: { readonly ending: boolean; readonly finished: boolean };
    readonly _readableState?: { readonly pipes: object | object[] | null };
  };

const CHECKS_PER_PATIENCE = 10;

/** The `Symbol.asyncDispose` of a stream aborts it, which discards whatever it has buffered. */
export const writableStream: Convention<Stream> = {
  method: 'end',
  matches: isWritableStream,
  hallmark: 'pipe',
  close(stream, reportForced) {
    if (isStandardStream(stream)) return undefined;
    // Ending a socket waits for its connection, which may fail or never come, and is of no use with nothing to send.
    if (isSocket(stream) && stream.pending && stream.writableLength === 0) return void stream.destroy();
    return endStream(stream, reportForced);
  },
};

/** Flushes and destroys `stream`. If `ready` is given, the stream is not ended before that has resolved. */
export async function endStream(stream: Stream, reportForced: ReportForced, ready?: Promise<void>): Promise<void> {
  const pipeline = pipelineFrom(stream);
  try {
    if (await keepsMoving(pipeline, ready?.then(() => flush(pipeline)) ?? flush(pipeline))) return;
    reportForced(`made no progress for ${PATIENCE_MS} ms, and was destroyed with data still buffered`);
  } finally {
    stream.destroy();
  }
}

/** A readable stream that has failed would throw its old error again. */
export const destroyedStream: Convention = {
  method: 'destroy',
  matches: (instance): instance is object =>
    Object.hasOwn(instance, '_readableState') && 'destroyed' in instance && instance.destroyed === true,
  hallmark: 'pipe',
  close: () => undefined,
};

/** A hash or a cipher has no state of its own until it is used as a stream, and ending it would finalise it again. */
function isWritableStream(instance: object): instance is Stream {
  return Object.hasOwn(instance, '_writableState') && hasMethod(instance, 'end') && hasMethod(instance, 'write');
}

function isSocket(stream: object): boolean {
  return hasMethod(stream, 'setNoDelay');
}

function isStandardStream(stream: Stream): boolean {
  return stream.fd === 1 || stream.fd === 2 || ([process.stdout, process.stderr] as unknown[]).includes(stream);
}

/** Ends the first stream of a pipeline, and waits until its data has passed through the others. */
async function flush(pipeline: readonly Stream[]): Promise<void> {
  const [head] = pipeline;
  if (!head.destroyed && !head._writableState.ending) await Promise.all([completionOf(head, false), head.end()]);
  for (const stream of pipeline) {
    // A destination that the pipe has not ended is still in use by someone else.
    if (!stream._writableState.ending) continue;
    if (!stream.destroyed && !stream._writableState.finished) await completionOf(stream, false);
    if (!stream.destroyed && hasOutputToDeliver(stream)) await completionOf(stream, true);
  }
}

/** What a socket reads comes from its peer, so closing one does not wait for it. */
function hasOutputToDeliver(stream: Stream): boolean {
  if (isSocket(stream)) return false;
  const isTransform = hasMethod(stream as object, '_transform');
  return destinationsOf(stream).length > 0 || (isTransform && (!!stream.readableLength || !!stream.readableFlowing));
}

function completionOf(stream: Stream, readable: boolean): Promise<void> {
  return new Promise((resolve, reject) => {
    // The listeners stay, so that an error which follows cannot crash the process.
    // An import would load Node's streams for every factory's product, and most products are no streams.
    process
      .getBuiltinModule('node:stream')
      .finished(stream, { readable }, (error) =>
        error && error.code !== 'ERR_STREAM_PREMATURE_CLOSE' ? reject(error) : resolve(),
      );
  });
}

/** Node has no public way to ask where a stream is piped to. */
function destinationsOf(stream: Stream): Stream[] {
  return [stream._readableState?.pipes ?? []]
    .flat()
    .filter(isWritableStream)
    .filter((destination) => !isStandardStream(destination));
}

/** `stream` and every stream downstream of it. */
function pipelineFrom(stream: Stream): Stream[] {
  const streams = new Set([stream]);
  for (const each of streams) for (const destination of destinationsOf(each)) streams.add(destination);
  return [...streams];
}

/** Gives true once `flushed` resolves, or false as soon as no data has moved for {@link PATIENCE_MS}. */
async function keepsMoving(pipeline: readonly Stream[], flushed: Promise<void>): Promise<boolean> {
  const [stream] = pipeline;
  let chunksRead = 0;
  const countChunk = (): void => void chunksRead++;
  // Unlike on(), this does not make the stream flow, which would discard output that nobody reads.
  stream.prependListener('data', countChunk);
  const measure = (): string =>
    [chunksRead, ...pipeline.map((each) => [each.writableLength, each.bytesWritten])].join();

  let timer: NodeJS.Timeout | undefined;
  const stalled = new Promise<boolean>((resolve) => {
    let latest = measure();
    let idleChecks = 0;
    timer = setInterval(() => {
      const current = measure();
      idleChecks = current === latest ? idleChecks + 1 : 0;
      latest = current;
      if (idleChecks === CHECKS_PER_PATIENCE) resolve(false);
    }, PATIENCE_MS / CHECKS_PER_PATIENCE);
  });
  try {
    return await Promise.race([flushed.then(() => true), stalled]);
  } finally {
    clearInterval(timer);
    stream.removeListener('data', countChunk);
  }
}
