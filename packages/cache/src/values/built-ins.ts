/** How an object of one of the platform's classes is taken apart, and built again from those parts. */
export interface BuiltIn {
  /** What `Object.prototype.toString` calls it. This tells it from a user's class of the same name. */
  readonly tag: string;
  /** True when the order of the parts does not count in a comparison. */
  readonly isUnordered?: boolean;
  partsOf(value: never): Iterable<unknown>;
  build(parts: never): unknown;
}

function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): [string] {
  return [Buffer.from(buffer, byteOffset, byteLength).toString('base64')];
}

/** The bytes are copied, because a small Buffer is a view of a pool that it shares with others. */
function fromBase64([text]: [string]): ArrayBuffer {
  return new Uint8Array(Buffer.from(text, 'base64')).buffer;
}

const VIEWS: readonly (new (buffer: ArrayBuffer) => ArrayBufferView)[] = [
  ...[Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array],
  ...[Float32Array, Float64Array, BigInt64Array, BigUint64Array, DataView],
];

/** They are known by name, so that another realm's `Date` is accepted, and a subclass of `Date` is not. */
export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map<string, BuiltIn>([
  ['Array', { tag: 'Array', partsOf: (items: unknown[]) => items, build: (items: unknown[]) => items }],
  ['Set', { tag: 'Set', isUnordered: true, partsOf: (set: Set<unknown>) => set, build: (items: []) => new Set(items) }],
  [
    'Map',
    {
      tag: 'Map',
      isUnordered: true,
      partsOf: (map: Map<unknown, unknown>) => map,
      build: (pairs: []) => new Map(pairs),
    },
  ],
  ['Date', { tag: 'Date', partsOf: (date: Date) => [date.getTime()], build: ([time]: [number]) => new Date(time) }],
  ['URL', { tag: 'URL', partsOf: (url: URL) => [url.href], build: ([href]: [string]) => new URL(href) }],
  [
    'RegExp',
    {
      tag: 'RegExp',
      partsOf: ({ source, flags }: RegExp) => [source, flags],
      build: ([source, flags]: [string, string]) => new RegExp(source, flags),
    },
  ],
  ['Buffer', { tag: 'Uint8Array', partsOf: toBase64, build: ([text]: [string]) => Buffer.from(text, 'base64') }],
  [
    'ArrayBuffer',
    { tag: 'ArrayBuffer', partsOf: (bytes: ArrayBuffer) => toBase64(new Uint8Array(bytes)), build: fromBase64 },
  ],
  ...VIEWS.map((View): [string, BuiltIn] => [
    View.name,
    { tag: View.name, partsOf: toBase64, build: (parts: [string]) => new View(fromBase64(parts)) },
  ]),
]);
