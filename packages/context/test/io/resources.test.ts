import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  AnnotationConfigApplicationContext,
  Autowired,
  Component,
  Resource,
  ResourceLoader,
  Value,
  type ResourceLoaderAware,
} from 'beanery';
import { compiledCommonJs, project, run, tsxCommonJs } from '../scan/programs';
import { failureOf, folderWith } from './support';

const loaderOver = (...classPath: string[]): ResourceLoader => new AnnotationConfigApplicationContext({ classPath });
const textsOf = (resources: Resource[]): string[] => resources.map((resource) => resource.readText());

describe('files', () => {
  const folder = folderWith({ 'my [docs]/terms.txt': 'Terms', 'my [docs]/de/terms.txt': 'AGB' });
  const file = join(folder, 'my [docs]/terms.txt');
  const loader = loaderOver();

  test.each([file, `file:${file}`, pathToFileURL(file).href])(
    '%s is read with and without waiting',
    async (location) => {
      const resource = loader.getResource(location);

      expect([resource.exists(), await resource.existsAsync()]).toEqual([true, true]);
      expect([resource.readText(), await resource.readTextAsync()]).toEqual(['Terms', 'Terms']);
      expect([resource.getFilename(), resource.getFile()]).toEqual(['terms.txt', file]);
      expect(resource.getURL().href).toBe(pathToFileURL(file).href);
      expect(resource.createRelative('de/terms.txt').readText()).toBe('AGB');
    },
  );

  test('./x starts from the calling file and x from the working directory', () => {
    expect(loader.getResource('./support.ts').getFile()).toBe(join(__dirname, 'support.ts'));
    expect(loader.getResource('support.ts').getFile()).toBe(join(process.cwd(), 'support.ts'));
  });

  test('a glob gives its matches, sorted', () => {
    expect(textsOf(loader.getResources(join(folder, 'my [docs]/**/*.txt')))).toEqual(['AGB', 'Terms']);
    expect(loader.getResources(join(folder, 'none/*.txt'))).toEqual([]);
  });

  test('a missing file is a handle until it is read', async () => {
    const resource = loader.getResource(join(folder, 'gone.txt'));

    expect(resource.exists()).toBe(false);
    expect(failureOf(() => resource.readText()).message).toMatch(/missing-resource.*gone\.txt does not exist/);
    await expect(resource.readBytesAsync()).rejects.toThrow('missing-resource');
  });

  test('a folder, a file over the limit and an unknown scheme are refused', () => {
    expect(() => loader.getResource(folder).readBytes()).toThrow('not a regular file');
    expect(loader.getResource(file).readBytes({ maxBytes: 5 })).toHaveLength(5);
    expect(() => loader.getResource(file).readBytes({ maxBytes: 4 })).toThrow('larger than the limit of 4 bytes');
    expect(() => loader.getResource('s3://bucket/key')).toThrow('bad-location');
  });
});

describe('text', () => {
  const TEXT = 'price=5 €\nname=Zoë\n';
  const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');
  const latin1 = Buffer.from('price=5 \x80\nname=Zo\xeb\n', 'latin1');
  const saved = (bytes: Uint8Array): Resource =>
    loaderOver(folderWith({ 'a.txt': bytes })).getResource('classpath:a.txt');

  test.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a byte order mark', Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-16LE with a byte order mark', utf16(`\ufeff${TEXT}`)],
    ['UTF-16BE with a byte order mark', utf16(`\ufeff${TEXT}`).swap16()],
    ['UTF-16LE without one', utf16(TEXT)],
    ['UTF-16BE without one', utf16(TEXT).swap16()],
  ])('%s reads the same', (_, bytes) => {
    expect(saved(bytes).readText()).toBe(TEXT);
    expect(saved(bytes).readText({ latin1Fallback: true })).toBe(TEXT);
  });

  test('Latin-1 is read only on request, and otherwise its line is named', () => {
    expect(saved(latin1).readText({ latin1Fallback: true })).toBe(TEXT);
    expect(saved(latin1).readText({ encoding: 'ISO-8859-1' })).toBe(TEXT);
    expect(() => saved(Buffer.from('a\r\nb\r\nZo\xeb', 'latin1')).readText()).toThrow(
      /Line 3 of .*a\.txt is not valid UTF-8/,
    );
  });

  test('an empty file is empty text, and UTF-32 is refused', () => {
    expect(saved(Buffer.alloc(0)).readText()).toBe('');
    expect(() => saved(Buffer.from('fffe000061000000', 'hex')).readText()).toThrow('utf-32le, is not supported');
  });
});

describe('the class path', () => {
  const first = folderWith({ 'sql/a.sql': 'first a', 'only.txt': 'only' });
  const second = folderWith({ 'sql/a.sql': 'second a', 'sql/b.sql': 'second b', 'node_modules/x/c.sql': 'c' });
  const loader = loaderOver(first, second);

  test('classpath: takes the first folder that has the file', () => {
    const a = loader.getResource('classpath:/sql/a.sql');

    expect(textsOf([a, a.createRelative('b.sql'), a.createRelative('../only.txt')])).toEqual([
      'first a',
      'second b',
      'only',
    ]);
    expect(textsOf(loader.getResources('classpath:sql/*.sql'))).toEqual(['first a']);
  });

  test('classpath*: takes every folder', () => {
    expect(textsOf(loader.getResources('classpath*:sql/a.sql'))).toEqual(['first a', 'second a']);
    expect(textsOf(loader.getResources('classpath*:**/*.sql'))).toEqual(['first a', 'second a', 'second b']);
    expect(loader.getResources('classpath*:none.sql')).toEqual([]);
  });

  test('a missing file lists the folders searched, and no location leads out of them', () => {
    expect(() => loader.getResource('classpath:c.sql').readText()).toThrow(`(${first}, ${second})`);
    expect(() => loader.getResource('classpath:sql/../../secret')).toThrow('leads out of the class path');
  });

  test.each([
    { host: compiledCommonJs, code: 'dist' },
    { host: tsxCommonJs, code: 'src' },
  ])('defaults to $code, resources and the root of the package', ({ host, code }) => {
    const folder = project(host, {
      ...Object.fromEntries(['src', 'dist', 'resources', '.'].map((name) => [`${name}/where.txt`, name])),
      'src/main.ts': `
        import { AnnotationConfigApplicationContext } from 'beanery';
        for (const found of new AnnotationConfigApplicationContext().getResources('classpath*:**/where.txt')) {
          console.log(found.readText());
        }`,
    });

    expect(run(host, folder)).toEqual([code, 'resources', '.']);
  });

  test.each(['.next', '.next/dev', 'renamed-output'])(
    "is the project's for code that Next.js built into %s",
    (output) => {
      const folder = folderWith({
        'package.json': '{}',
        'resources/where.txt': 'project',
        '.next/package.json': '{}',
        [`${output}/package.json`]: '{}',
        [`${output}/server/middleware-manifest.json`]: '{}',
        [`${output}/server/route.js`]: `
        const { GenericApplicationContext } = require(${JSON.stringify(join(__dirname, '../../../../dist/beanery.js'))});
        console.log(new GenericApplicationContext().getResource('classpath:where.txt').readText());`,
      });

      expect(execFileSync(process.execPath, [join(folder, output, 'server/route.js')]).toString()).toBe('project\n');
    },
  );
});

test('a bean gets resources through @Value, and the loader by type or by its setter', () => {
  @Component()
  class Terms implements ResourceLoaderAware {
    @Value('classpath:${terms}') emitted!: Resource;
    @Value('classpath:terms.txt', Resource) explicit!: Resource;
    @Autowired() injected!: ResourceLoader;
    told?: ResourceLoader;

    setResourceLoader(loader: ResourceLoader): void {
      this.told = loader;
    }
  }
  const options = { classPath: [folderWith({ 'terms.txt': 'Terms' })], properties: { terms: 'terms.txt' } };
  const { emitted, explicit, injected, told } = new AnnotationConfigApplicationContext(Terms, options).getBean(Terms);
  const loaded = [injected, told!].map((loader) => loader.getResource('classpath:terms.txt'));

  expect(textsOf([emitted, explicit, ...loaded])).toEqual(['Terms', 'Terms', 'Terms', 'Terms']);
});
