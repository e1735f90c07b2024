// @lazy-part values
import { withoutValue } from '@beanery/core/spi';
import { LIMITS } from './limits';
import { canonicalKey } from './sources/keys';

export const MASK = '******';

const SECRET_KEY =
  /passw(?:or)?d|passphrase|secret|token|credential|authorization|(?:keys?|pwd|(?<![a-z])pw|(?<!by|com)pass)(?![a-z])/i;
// `proxy.basic-auth` holds credentials, but `smtp.auth=true` only chooses a mode.
const AUTH_KEY = /(?<![a-z])auth$/i;
const AUTH_MODE = /^(?:true|false|on|off|none|need|want|required?|optional|basic|bearer|digest|oauth2?|oidc|jwt)?$/i;
// These are the parameters of a signed URL.
const SIGNATURE = /^sig$|signature$/i;
// This matches up to the last `@`, because people leave special characters in a password unescaped.
const URL_WITH_USER = /(:\/\/)(?:[^\s/:@]*:\S*|[^\s/]*)@/g;
// This matches MySQL's `user:password@tcp(host)` and Oracle's `thin:user/password@host`.
const USER_WITHOUT_SCHEME = /^(?:(jdbc:oracle:\w+:)|[\w.-]{2,}:)\S+@$/;
const PARAMETER_NAME = /(?<![\w.-])([\w.-]+)(?:=| += +|"\s*:\s*(?="))/g;
// A value is in quotes or braces, or runs to the semicolon of a connection string, or else is one word.
const PARAMETER_VALUE = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\n]*'|\{[^}\n]*(?:\}\}[^}\n]*)*\}?|[^;=\n]*(?=;)|[^&;\s]*/y;
// These two match `name: value`, as in a header or in YAML held as text, and `--name value` on a command line.
const LABELLED = /^([ \t]*([\w.-]+):[ \t]*)(?!\/\/)\S.*/gm;
const FLAG = /(?<!\S)(--([\w.-]+) +)(?!--)(?:"[^"]*"|'[^']*'|\S+)/g;
const URL_WITH_SPACED_PASSWORD = /^([\w+.:-]{1,40}:\/\/)[^\s/:@]*:(?!\d+[\s,/]).*@/;
// This matches the members of `{user: a, password: b}` and `{'password': 'b'}`.
const INLINE_MEMBER = /([{,]\s{0,40}['"]?([\w.-]+)['"]?\s{0,40}:\s{0,40})(?:"[^"\n]*"|'[^'\n]*'|[^\s,{}[\]][^,}\n]*)/g;
// A key that is cut short has no last line, and is masked up to the end of the value.
const PRIVATE_KEY = /-----BEGIN [A-Z\d ]{0,40}PRIVATE KEY[A-Z ]{0,10}-----.*?(?:-----END [A-Z\d ]{0,60}-----|$)/gs;
// In a sentence such as "Bearer token missing", the next word is no token.
const BEARER = /^(\s{0,40}Bearer +)\S+\s*$|\b(Bearer +)(?=[\w.~+/-]{16}|[A-Za-z]*[\d_])[\w.~+/=-]+/gi;
const TOKEN_SCHEME = /^(Token +)(?=[A-Za-z]*\d)[\w.~+/=-]{16,}$/i;
const BASIC = /\b(Basic +)([A-Za-z\d+/]{4,}={0,2})/g;
/** These secrets can be told by how they start. */
const ISSUED_TOKENS = [
  /eyJ[\w-]{8,}\.[\w-]*\.[\w.-]*/, // A JSON Web Token.
  /\$(?:2[abxy]|argon2i?d?|scrypt)\$[\w$=,./+]{20,}/, // A password's hash.
  /LS0tLS1CRUdJTi[A-Za-z\d+/]{20,}={0,2}/, // A PEM file in Base64.
  /(?:gh[pousr]_|github_pat_|glpat-|npm_|hvs\.)[\w-]{20,}/, // GitHub, GitLab, npm and Vault.
  /(?:xox[abeprs]-|[sr]k_(?:live|test)_|whsec_)[\w-]{10,}/, // Slack and Stripe.
  /sk-[\w-]{32,}|AIza[\w-]{35}|A[KS]IA[A-Z\d]{16}|SG\.[\w-]{20,}\.[\w-]{20,}/, // OpenAI, Google, AWS and SendGrid.
];
const ISSUED_TOKEN = new RegExp(`(?<![\\w-])(?:${ISSUED_TOKENS.map(({ source }) => source).join('|')})`, 'g');
const WEBHOOK = /(hooks\.slack\.com\/services\/|discord(?:app)?\.com\/api\/webhooks\/)[\w/-]+/g;
const LONGEST_SHOWN = 200;
const SHORTEST_PIECE = 4;

export function looksSecret(key: string): boolean {
  return SECRET_KEY.test(canonicalKey(key));
}

export function maskIfSecret(key: string, value: unknown): string {
  return looksSecret(key) ? MASK : String(value);
}

/** Tells whether the whole of a key's value is a secret. */
export function isSecret(key: string, setting: { readonly value: unknown; readonly isSecret?: boolean }): boolean {
  if (setting.isSecret === true || looksSecret(key)) return true;
  const { value } = setting;
  return typeof value === 'string' && AUTH_KEY.test(canonicalKey(key)) && !AUTH_MODE.test(value.trim());
}

/** Masks private keys, well-known tokens, the user and password of a URL, and secret parameters of a query, a connection string or JSON. */
export function maskCredentials(text: string): string {
  if (text.length > LIMITS.matchedCharacters) return MASK;
  const withoutTokens = text.replace(PRIVATE_KEY, MASK).replace(ISSUED_TOKEN, MASK).replace(WEBHOOK, `$1${MASK}`);
  return maskParameters(withoutTokens.replace(/\S+/g, maskUrlUser));
}

/** Masks what {@link maskCredentials} does, and also the forms that would be harmless in an ordinary sentence. */
export function maskValue(value: string): string {
  if (value.length > LIMITS.matchedCharacters) return MASK;
  const maskNamed = (whole: string, start: string, name: string): string => {
    const rest = whole.slice(start.length);
    // What is masked already may be followed by more text, which the pattern takes for a part of it.
    return isSecret(name, { value: rest }) && !(/^[{,]/.test(start) && rest.startsWith(MASK)) ? start + MASK : whole;
  };
  return maskCredentials(value.replace(URL_WITH_SPACED_PASSWORD, `$1${MASK}@`))
    .replace(LABELLED, maskNamed)
    .replace(FLAG, maskNamed)
    .replace(INLINE_MEMBER, maskNamed)
    .replace(BEARER, `$1$2${MASK}`)
    .replace(TOKEN_SCHEME, `$1${MASK}`)
    .replace(BASIC, (whole, scheme: string, encoded: string) => (isUserAndPassword(encoded) ? scheme + MASK : whole));
}

function isUserAndPassword(base64: string): boolean {
  return /^[ -9;-~]*:\P{C}*$/u.test(Buffer.from(base64, 'base64').toString());
}

function maskParameters(text: string): string {
  let masked = '';
  let done = 0;
  for (const { 0: start, 1: name, index } of text.matchAll(PARAMETER_NAME)) {
    if (index < done || !(looksSecret(name) || SIGNATURE.test(name))) continue;
    PARAMETER_VALUE.lastIndex = index + start.length;
    masked += text.slice(done, PARAMETER_VALUE.lastIndex) + MASK;
    PARAMETER_VALUE.test(text);
    done = PARAMETER_VALUE.lastIndex;
  }
  return masked + text.slice(done);
}

function maskUrlUser(word: string): string {
  const end = word.lastIndexOf('@') + 1;
  if (end === 0) return word;
  const pattern = word.lastIndexOf('://', end) < 0 ? USER_WITHOUT_SCHEME : URL_WITH_USER;
  return word.slice(0, end).replace(pattern, `$1${MASK}@`) + word.slice(end);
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

/** Gives a value as a message quotes it. */
export function quoted(text: string, isHidden: boolean): string {
  if (isHidden) return MASK;
  const shown = maskValue(text);
  return JSON.stringify(shown.length > LONGEST_SHOWN ? `${shown.slice(0, LONGEST_SHOWN)}...` : shown);
}
