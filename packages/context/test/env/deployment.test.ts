import { ConfigurationProperties, Environment } from 'beanery';
import { environmentOf, runApplication } from './support';

test.each(['+', '+.5', '?pool-size=5&a=b', '?db.ssl=true', '?ids[]=1'])(
  'in a dotenv file, the default %s is no operator',
  (text) => {
    expect(environmentOf({ 'a.env': `A=\${UNSET:${text}}` }).getProperty('A')).toBe(text);
  },
);

test('a port that Kubernetes has set for a Service is explained', () => {
  const environment = new Environment({ env: { REDIS_PORT: 'tcp://192.0.2.1:6379' } });

  expect(() => environment.getProperty('redis.port', Number)).toThrow('enableServiceLinks: false');
});

test('an unknown key in config/ on the class path is a hint, and elsewhere a warning', async () => {
  @ConfigurationProperties('db')
  class Database {
    host = '';
  }

  const { hints } = await runApplication({ 'config/application.yml': 'db.hots: a' }, { strict: true }, Database);
  const { warnings } = await runApplication({ 'application.yml': 'db.hots: a' }, {}, Database);

  expect(hints).toMatchObject([{ code: 'unknown-key' }]);
  expect(warnings).toEqual([expect.stringContaining('unknown-key')]);
});

test('the last element of a list shadows the rest of a longer one', () => {
  const environment = environmentOf({ 'app.yml': 'hosts: [a, b, c]' }, { properties: { hosts: ['x', 'y'] } });

  expect(environment.describe()).toMatchObject([
    { key: 'hosts[0]', value: 'x', shadows: [{ value: 'a' }] },
    { key: 'hosts[1]', value: 'y', shadows: [{ value: 'b,c' }] },
  ]);
});
