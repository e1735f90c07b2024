import { Environment } from 'beanery';

const shown = (key: string, value: string): string =>
  new Environment({ env: {}, properties: { [key]: value } }).describe()[0].value;
const pem = (kind: string): string => `-----BEGIN ${kind}-----\nHUSH\n-----END ${kind}-----`;
const filler = (length: number): string => 'A1'.repeat(length / 2);

test.each([
  ['a', pem('PRIVATE KEY'), '******'],
  ['a', `${pem('CERTIFICATE')}\n${pem('OPENSSH PRIVATE KEY')}`, `${pem('CERTIFICATE')}\n******`],
  ['a', pem('RSA PRIVATE KEY').slice(0, 40), '******'],
  ['a', Buffer.from(pem('PRIVATE KEY')).toString('base64'), '******'],
  ['a', 'Bearer HUSH', 'Bearer ******'],
  ['a', 'curl -H "X-Id: bearer a1b2" url', 'curl -H "X-Id: bearer ******" url'],
  ['a', `Basic ${btoa('app:HUSH')}`, 'Basic ******'],
  ['a', `eyJ${filler(10)}.eyJ${filler(10)}.HUSH`, '******'],
  ['a', `ghp_${filler(36)} sk_live_${filler(24)} AKIA${filler(16)}`, '****** ****** ******'],
  ['a', 'https://hooks.slack.com/services/T0/B0/HUSH', 'https://hooks.slack.com/services/******'],
  ['a', '{user: a, password: HUSH, port: 1}', '{user: a, password: ******, port: 1}'],
  ['a', `{'db': {'secret': 'HUSH, too'}, "token": 1234}`, `{'db': {'secret': ******}, "token": ******}`],
  ['a', `Token ${filler(40)}`, 'Token ******'],
  ['a', `{bcrypt}$2a$10$${filler(52)}.`, '{bcrypt}******'],
  ['a', `$argon2id$v=19$m=65536,t=3,p=4$${filler(22)}$${filler(42)}`, '******'],
  ['db.pw', 'HUSH', '******'],
  ['db.rootPw', 'HUSH', '******'],
  ['proxy.basic-auth', 'admin:HUSH', '******'],
])('%s=%j is shown as %j', (key, value, expected) => {
  expect(shown(key, value)).toBe(expected);
});

test.each([
  ['mail.smtp.auth', 'true'],
  ['auth.url', 'https://login.example'],
  ['app.oauth', 'github'],
  ['a', 'Basic plan'],
  ['a', 'Token expired'],
  ['a', 'The Bearer scheme is needed'],
  ['a', pem('PUBLIC KEY')],
])('%s=%j is no secret', (key, value) => {
  expect(shown(key, value)).toBe(value);
});
