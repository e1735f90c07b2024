import { inspect } from 'node:util';
import { AnnotationConfigApplicationContext, Application, Configuration, PropertySource } from 'beanery';
import { environmentOf, failureOf, folderWith } from './support';

const properties = { 'db.password': 'hunter2', 'db.url': 'postgres://app:hunter2@db', region: 'eu' };
const SECRET = /hunter2/i;

describe('a key that is made from a secret', () => {
  const environment = environmentOf({ 'app.yml': 'a.hunter3: near' }, { properties });

  test.each(['db.password', 'db.url'])('is shown as it is written: %s', (key) => {
    const error = failureOf(() => environment.resolveRequiredPlaceholders(`\${a.\${${key}}}`));

    expect(error.message).toContain(`No value is set for a.\${${key}}.`);
    expect(inspect(error, { depth: null })).not.toMatch(/hunter/i);
  });

  test('any other is shown in full', () => {
    expect(() => environment.resolveRequiredPlaceholders('${a.${region}}')).toThrow('No value is set for a.eu.');
  });
});

describe('the location of a file', () => {
  test.each([
    ['./${db.password}/app.yml', 'missing-resource'],
    ['./${db.password}.xyz', 'unknown-format'],
    ['classpath:../${db.password}.yml', 'bad-location'],
    ['file://app:hunter2@db/app.yml', 'bad-location'],
    ['./none/*.yml?password=hunter2', 'missing-resource'],
  ])('%s shows no secret in its error', (location, code) => {
    @Configuration()
    @PropertySource(location)
    class Files {}

    const error = failureOf(() => new AnnotationConfigApplicationContext(Files, { properties, env: {} }));

    expect(error.problems).toMatchObject([{ code }]);
    expect(inspect(error, { depth: null })).not.toMatch(SECRET);
  });

  test('shows none in origins, nor in those of its siblings', () => {
    const files = { 'hunter2/app.yml': 'a: 1', 'hunter2/app-default.yml': 'b: 2' };
    const environment = environmentOf(files, { properties, read: ['${db.password}/app.yml'] });

    expect(environment.getOrigin('a')).toMatch(/\*{6}.app\.yml:1$/);
    expect(environment.getOrigin('b')).toMatch(/\*{6}.app-default\.yml:1$/);
  });

  test('shows none when beanery.config.location names it', async () => {
    @Configuration()
    class App {}
    const logged: string[] = [];
    const logger = { warn: () => {}, error: (text: string) => void logged.push(text) };
    const location = `${folderWith({})}/\${db.password}.yml`;
    const options = { properties: { ...properties, 'beanery.config.location': location }, env: {}, args: [], logger };

    await expect(Application.run(App, options)).rejects.toThrow('******.yml does not exist');
    expect(logged.join()).not.toMatch(SECRET);
  });
});
