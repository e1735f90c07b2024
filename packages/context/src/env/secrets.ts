import { canonicalKey } from './sources/keys';

export const MASK = '******';

const SECRET_KEY = /passw(?:or)?d|passphrase|secret|token|credential|authorization|(?:keys?|pwd|\bpass)(?![a-z])/i;
// Up to the last `@`, because people leave special characters in a password unescaped.
const URL_WITH_USER = /(:\/\/)(?:[^\s/:@]*:\S*|[^\s/]*)@/g;
const PARAMETER = /(?<![\w.-])([\w.-]+)(=|":\s*")[^&;,"\s]*/g;
const LONGEST_SHOWN = 200;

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

/** A value as a message quotes it. */
export function quoted(text: string, isSecret: boolean): string {
  if (isSecret) return MASK;
  const shown = maskCredentials(text);
  return JSON.stringify(shown.length > LONGEST_SHOWN ? `${shown.slice(0, LONGEST_SHOWN)}...` : shown);
}
