import { exceptionFor } from '@beanery/core/spi';
import { TableLayer, type Layer } from './layer';

// These modules are loaded on first use, because `node:crypto` alone takes milliseconds.
const crypto = (): typeof import('node:crypto') => require('node:crypto') as typeof import('node:crypto');
const os = (): typeof import('node:os') => require('node:os') as typeof import('node:os');

const SYSTEM_VALUES = new Map<string, () => string>([
  ['user.home', () => os().homedir()],
  ['user.dir', () => process.cwd()],
  ['java.io.tmpdir', () => os().tmpdir()],
]);
const RANDOM = /^random\.(?:(value|uuid)|(int|long)(?:[([](.*)[)\]])?)$/;
const RANGE = /^(?:\s*([+-]?\d{1,19})\s*,)?\s*([+-]?\d{1,19})\s*$/;

/**
 * Adds the weakest source of all to `layers` when `key` is one that Java and Spring Boot supply, such as `user.home`.
 * Such a key must be asked for by name, so it never fills a field of a class that is bound to the prefix `user`.
 */
export function withBuiltInValue(key: string, layers: readonly Layer[]): readonly Layer[] {
  const system = SYSTEM_VALUES.get(key);
  if (system === undefined && !RANDOM.test(key)) return layers;
  const value = system?.() ?? randomValue(key);
  const setting = { key, value, origin: 'a built-in value', literal: true, isRandom: system === undefined };
  return [...layers, new TableLayer('built-in values', [setting])];
}

function randomValue(key: string): string {
  const [, text, type, range] = RANDOM.exec(key)!;
  if (text !== undefined) return text === 'uuid' ? crypto().randomUUID() : crypto().randomBytes(16).toString('hex');
  const limit = 2n ** (type === 'int' ? 31n : 63n);
  const [lowest, end] = range === undefined ? [-limit, limit] : boundsOf(range, key);
  // With 128 random bits for a range of at most 65, no number is measurably likelier than another.
  return String(lowest + (BigInt(`0x${crypto().randomBytes(16).toString('hex')}`) % (end - lowest)));
}

function boundsOf(range: string, key: string): [lowest: bigint, end: bigint] {
  const [, lowest = '0', end] = RANGE.exec(range) ?? [];
  if (end !== undefined && BigInt(lowest) < BigInt(end)) return [BigInt(lowest), BigInt(end)];
  throw exceptionFor({
    code: 'bad-random-range',
    message: `The range of ${key} holds no whole number.`,
    fix: 'write random.int(10) for 0 to 9, or random.int(5,10) for 5 to 9.',
  });
}
