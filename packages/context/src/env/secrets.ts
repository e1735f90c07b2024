import { withoutValue } from '@beanery/core/internal';
import { canonicalKey } from './sources/keys';

export const MASK = '******';

const SECRET_KEY = /passw(?:or)?d|passphrase|secret|token|credential|authorization|(?:keys?|pwd|\bpass)(?![a-z])/i;
// Up to the last `@`, because people leave special characters in a password unescaped.
const URL_WITH_USER = /(:\/\/)(?:[^\s/:@]*:\S*|[^\s/]*)@/g;
const PARAMETER = /(?<![\w.-])([\w.-]+)(=|":\s*")[^&;,"\s]*/g;
const LONGEST_SHOWN = 200;
const SHORTEST_PIECE = 4;

export function looksSecret(key: string): boolean {
  return SECRET_KEY.test(canonicalKey(key));
}

/** Masks the user and password of a URL, and secret parameters of a query, a connection string or JSON. */
export function maskCredentials(text: string): string {
  return text
    .replace(/\S+/g, maskUrlUser)
    .replace(PARAMETER, (pair, name: string, separator: string) =>
      looksSecret(name) ? name + separator + MASK : pair,
    );
}

function maskUrlUser(word: string): string {
  const end = word.lastIndexOf('@') + 1;
  return end === 0 ? word : word.slice(0, end).replace(URL_WITH_USER, `$1${MASK}@`) + word.slice(end);
}

/**
 * Masks every piece of a secret in a message that others wrote: parsers quote a value cut short, or one field of it.
 * What `harmless` holds too, such as the host of a URL with a password, stays.
 */
export function maskPieces(message: string, secret: string, harmless = ''): string {
  if (secret.length < SHORTEST_PIECE) return withoutValue(message, secret);
  const isHidden = new Array<boolean>(message.length).fill(false);
  const pieces = piecesOf(secret);
  for (const piece of piecesOf(harmless)) pieces.delete(piece);
  for (let at = 0; at < message.length; at++) {
    if (pieces.has(message.slice(at, at + SHORTEST_PIECE))) isHidden.fill(true, at, at + SHORTEST_PIECE);
  }
  return isHidden.map((hidden, at) => (hidden ? (isHidden[at - 1] ? '' : MASK) : message[at])).join('');
}

function piecesOf(text: string): Set<string> {
  const pieces = new Set<string>();
  for (let end = SHORTEST_PIECE; end <= text.length; end++) pieces.add(text.slice(end - SHORTEST_PIECE, end));
  return pieces;
}

/** A value as a message quotes it. */
export function quoted(text: string, isSecret: boolean): string {
  if (isSecret) return MASK;
  const shown = maskCredentials(text);
  return JSON.stringify(shown.length > LONGEST_SHOWN ? `${shown.slice(0, LONGEST_SHOWN)}...` : shown);
}
