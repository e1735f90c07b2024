// @lazy-part resources
import { isUtf8 } from 'node:buffer';
import { exceptionFor } from '@beanery/core/spi';

/** How to turn bytes into text. A byte order mark, or the look of UTF-16, overrules both settings. */
export interface TextOptions {
  /** A label that `TextDecoder` knows, such as `shift_jis`. Default: UTF-8. */
  readonly encoding?: string;
  /** Reads bytes that are not UTF-8 as Latin-1 (Windows-1252) instead of refusing them. */
  readonly latin1Fallback?: boolean;
}

const BYTE_ORDER_MARKS = [
  { mark: 'efbbbf', encoding: 'utf-8' },
  { mark: 'fffe0000', encoding: 'utf-32le' },
  { mark: '0000feff', encoding: 'utf-32be' },
  { mark: 'fffe', encoding: 'utf-16le' },
  { mark: 'feff', encoding: 'utf-16be' },
];
const SNIFFED_BYTES = 1024;
// These are Windows-1252's characters from 0x80 to 0x9f. Some releases of Node decode them as control characters.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Decodes a file as people save it, without its byte order mark. `name` is how errors refer to the file. */
export function decodeText(bytes: Uint8Array, name: string, options: TextOptions = {}): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const evident = markedEncoding(buffer) ?? unmarkedUtf16(buffer);
  const decoder = decoderFor(evident ?? options.encoding ?? 'utf-8', name);
  if (decoder.encoding === 'windows-1252') return decodeLatin1(buffer);
  if (options.latin1Fallback && evident === undefined && decoder.encoding === 'utf-8' && !isUtf8(buffer)) {
    return decodeLatin1(buffer);
  }
  try {
    return decoder.decode(buffer);
  } catch {
    const lenient = new TextDecoder(decoder.encoding).decode(buffer);
    const line = lenient.slice(0, lenient.indexOf('\ufffd')).split(/\r\n?|\n/).length;
    throw badEncoding(`Line ${line} of ${name} is not valid ${decoder.encoding.toUpperCase()}.`, `${name}:${line}`);
  }
}

function markedEncoding(buffer: Buffer): string | undefined {
  const start = buffer.toString('hex', 0, 4);
  return BYTE_ORDER_MARKS.find(({ mark }) => start.startsWith(mark))?.encoding;
}

/** Text has no NUL characters, so zero bytes on one side of each pair are the high halves of UTF-16's ASCII. */
function unmarkedUtf16(buffer: Buffer): string | undefined {
  const length = Math.min(buffer.length, SNIFFED_BYTES);
  const zeros = [0, 0];
  for (let index = 0; index < length; index++) if (buffer[index] === 0) zeros[index % 2]++;
  const [even, odd] = zeros;
  if (Math.abs(even - odd) <= length / 32) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function decoderFor(encoding: string, name: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw badEncoding(`The encoding of ${name}, ${encoding}, is not supported.`, name);
  }
}

function decodeLatin1(buffer: Buffer): string {
  return buffer.toString('latin1').replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
}

function badEncoding(message: string, location: string): Error {
  return exceptionFor({ code: 'bad-encoding', message, location, fix: 'save the file as UTF-8.' });
}
