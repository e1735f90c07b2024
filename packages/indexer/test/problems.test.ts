import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Problem } from 'beanery';
import { compiledCommonJs, tsxCommonJs, tsxModules } from '../../context/test/scan/programs';
import { beanery, INDEX, jsonOf, start, typedProject, write } from './support';

const TYPES = `
  export interface User {}
  export interface Post {}
  export interface Store<T> { find?(): T }`;
const IMPORT = "import type { Post, Store, User } from './types.js';";
const MAIN = `import beans from './beans.js';\nApplication.run(beans).catch(() => {});`;

const briefly = ({ location, message }: Problem): string => `${location} ${message}`;

test('what cannot be a key is reported with its file and line, and no index is written', () => {
  const folder = typedProject({
    'src/types.ts': TYPES,
    'src/bad.ts': `${IMPORT} import type { Gone } from './gone.js';
      @Service() export class Bad<T> {
        constructor(
          union: User | Post,
          any: any,
          anonymous: { name: string },
          open: Store<T>,
          unresolved: Store<Gone>,
          text: string,
          nested: User[][],
          fine?: User | Post,
          ...rest: User[]
        ) {}
        @Autowired() both!: User & Post;
        @Bean() made(callback: () => void) {}
        @EventListener() on(event: User) {}
      }
      @Service() class Hidden {}
      const Mine = composeAnnotations(Service);
      @Mine() class AlsoHidden {}
      @Service({ inject: ['a'] }) export class Listed { constructor(union: User | Post) {} }
      @Service() @Scope('prototype') export class Job { constructor(name: string) {} }
      @Service() export class Named { @Autowired('a') named: any; @Value('\${a}') value!: string | number; }`,
  });
  const { status, problems } = jsonOf(folder, INDEX);
  const cannot = 'Bad does not say what to inject into';
  expect(problems.map(briefly)).toEqual([
    'src/bad.ts:19 Hidden is not an exported class declaration, so an index cannot import it.',
    'src/bad.ts:21 AlsoHidden is not an exported class declaration, so an index cannot import it.',
    `src/bad.ts:5 ${cannot} constructor parameter 1: its type, User | Post, is a union.`,
    `src/bad.ts:6 ${cannot} constructor parameter 2: its type, any, says nothing about the bean.`,
    `src/bad.ts:7 ${cannot} constructor parameter 3: its type, { name: string }, is anonymous.`,
    `src/bad.ts:8 ${cannot} constructor parameter 4: its type, Store<T>, has an open type parameter.`,
    `src/bad.ts:9 ${cannot} constructor parameter 5: its type, Store<Gone>, cannot be resolved.`,
    `src/bad.ts:10 ${cannot} constructor parameter 6: its type, string, is not a bean type.`,
    `src/bad.ts:11 ${cannot} constructor parameter 7: its element type, User[], is not a form that can be injected.`,
    `src/bad.ts:13 ${cannot} constructor parameter 9: its type, ...User[], is a rest parameter.`,
    `src/bad.ts:15 ${cannot} field "both": its type, User & Post, is an intersection.`,
    `src/bad.ts:16 ${cannot} parameter 1 of "made": its type, () => void, is anonymous.`,
    'src/bad.ts:17 Bad listens for User in parameter 1 of "on", but no exported class extends or implements that type.',
  ]);
  expect([status, existsSync(join(folder, 'src/beans.ts'))]).toEqual(['failed', false]);
});

test('a "?" excuses a type that is no key, but not a broken import or a provider', () => {
  const folder = typedProject({
    'src/types.ts': TYPES,
    'src/optional.ts': `${IMPORT} import type { Gone } from './gone.js';
      import type { ObjectProvider } from 'beanery'; import { Service } from 'beanery';
      @Service() export class Lax {
        constructor(options?: any, gone?: Gone, store?: Store<Gone>, users?: ObjectProvider<User[]>) {}
      }`,
  });
  expect(jsonOf(folder, INDEX).problems.map(({ message }: Problem) => message.split(' into constructor ')[1])).toEqual([
    'parameter 2: its type, Gone, cannot be resolved.',
    'parameter 3: its type, Store<Gone>, cannot be resolved.',
    'parameter 4: the provided type, User[], is not a form that can be injected.',
  ]);
});

test('a start reports other type arguments, a type that is no key and an unset setting, as they are written', () => {
  const folder = typedProject({
    'src/types.ts': TYPES,
    'src/beans-of-app.ts': `${IMPORT}
      @Service() export class Users implements Store<User> {}
      @Service() export class Feed { constructor(posts: Store<Post>) {} }
      type Posts = Store<Post>;
      @Service() export class Aliased { constructor(posts: Posts) {} }
      const Inject = composeAnnotations(Autowired);
      @Service() export class Composed { @Inject either!: User | Post; }
      @ConfigurationProperties('db') export class Db { url!: string; port?: number; size = 1; }`,
    'src/main.ts': MAIN,
  });
  beanery(folder, INDEX);
  const { stderr } = start(folder);
  expect(stderr).toContain('4 problems');
  expect(stderr).toMatch(
    /'feed' needs a Store<Post>, but no active .*?users +src\S+ +is a Store<User>.*?implements Store<Post>/s,
  );
  expect(stderr).toContain("'aliased' needs a Posts (Store<Post>), but");
  expect(stderr).toContain(
    `'composed' does not say what to inject into field "either": its type, User | Post, is a union.`,
  );
  expect(stderr).toContain('Db.url: No value is set for db.url');
  expect(beanery(folder, 'why src Store<User>').stdout).toMatch(/^users\n.*answers to +Users, Store<User>/s);
});

test('the index follows @ComponentScan and @Import without running anything', () => {
  const folder = typedProject({
    'src/types.ts': TYPES,
    'src/users/users.ts': `${IMPORT.replace('./', '../')}
      console.log('loaded');
      @Service() export class Users implements Store<User> {}
      @Service() export class Unwanted implements Store<User> {}`,
    'src/feed.ts': `${IMPORT} export class Feed { constructor(readonly users: Store<User>) {} }`,
    'src/config.ts': `import { Feed } from './feed.js';
      const FOLDER = './users';
      @Configuration() @Import(Feed)
      @ComponentScan(FOLDER, { excludeFilters: [/Unwanted/], nameGenerator: (_, name) => name })
      export class Config {}`,
    'src/main.ts': `import beans from './beans.js';
      void Application.run(beans).then((context) => console.log(context.describe().edges.map(({ to }) => to).join()));`,
  });
  expect(beanery(folder, 'index src/config.ts --types --out src/beans.ts')).toMatchObject({ status: 0, stderr: '' });
  expect(start(folder)).toEqual({ status: 0, stdout: 'loaded\nusers.Users\n', stderr: '' });
});

describe('check --types', () => {
  test('wires an application without emitted types by its declarations, and leaves no file behind', () => {
    const folder = typedProject({
      'src/types.ts': TYPES,
      'src/app.ts': `${IMPORT}
        @Service() export class Users implements Store<User> {}
        @Service() export class Feed { constructor(users: Store<User>) {} }`,
    });
    expect(beanery(folder, 'check src --types')).toEqual({
      status: 0,
      stdout: 'No faults in 2 beans, with no profile.\n',
      stderr: '',
    });
    expect(readdirSync(join(folder, 'src'))).toEqual(['app.ts', 'types.ts']);
  });

  test('reports the beans that do not fit in an application that injects by token or by class', () => {
    const files = {
      'src/types.ts': `${TYPES}\nexport const Store = token<Store<unknown>>('Store');`,
      'src/app.ts': `import { Autowired, Bean, Configuration, Implements, Service } from 'beanery';
        import { Store, type Post, type User } from './types.js';
        export class Cache<T> { value?: T }
        @Service() @Implements(Store) class Users implements Store<User> {}
        @Service() export class Feed {
          @Autowired() cache!: Cache<Post>;
          @Autowired() fitting!: Cache<User>;
          constructor(users: Store<User>, posts: Store<Post>) {}
        }
        @Configuration() export class Config {
          @Bean() static cache(posts: Store<Post>): Cache<User> { return new Cache(); }
        }`,
    };
    const folder = typedProject(files, { compilerOptions: { emitDecoratorMetadata: true } });
    expect(jsonOf(folder, 'check src --types').problems.map(briefly)).toEqual([
      "src/app.ts:8 'feed' declares Store<Post> in constructor parameter 2, but is given 'users', which is Store<User>.",
      `src/app.ts:6 'feed' declares Cache<Post> in field "cache", but is given 'cache', which is Cache<User>.`,
      `src/app.ts:11 'cache' declares Store<Post> in parameter 1 of "cache", but is given 'users', which is Store<User>.`,
    ]);
  });

  test('words a point without a usable emitted type as the compiled application does', () => {
    const files = {
      'src/app.ts': `import { Service } from 'beanery';
        interface Clock {}
        @Service() export class Feed { constructor(clock: Clock, clocks: Clock[], tick: () => void) {} }`,
    };
    const folder = typedProject(files, { host: compiledCommonJs, compilerOptions: { emitDecoratorMetadata: true } });
    const wordsOf = (line: string) =>
      jsonOf(folder, line)
        .problems.map(({ message, fix }: Problem) => [message, fix])
        .sort();
    const words = wordsOf('check src --types');
    expect(words).toEqual(wordsOf('check dist'));
    expect(words[0][0]).toContain('its type was emitted as Object. That is an interface');
  });

  test.each([
    [tsxCommonJs, 'src', 'beans'],
    [tsxModules, 'src', 'beans'],
    [tsxCommonJs, 'src/shop', 'generated/beans'],
  ])('gives an entry file a fresh index in place of a stale one (%#)', (host, indexed, index) => {
    const folder = typedProject(
      {
        'src/types.ts': TYPES,
        'src/shop/gone.ts': '@Service() export class Gone {}',
        'src/outside.ts': '@Service() export class Outside {}',
        'src/main.ts': MAIN.replace('beans.js', `${index}.js`),
      },
      { host },
    );
    const file = `src/${index}.ts`;
    beanery(folder, `index ${indexed} --types --out ${file}`);
    const written = readFileSync(join(folder, file), 'utf8');
    rmSync(join(folder, 'src/shop/gone.ts'));
    write(
      folder,
      'src/shop/feed.ts',
      `${IMPORT.replace('./', '../')}
      @Service() export class Users implements Store<User> {}
      @Service() export class Feed { constructor(users: Store<User>) {} }`,
    );

    const { beans, problems } = jsonOf(folder, 'beans src/main.ts --types');
    expect(problems).toEqual([]);
    const expected = ['feed', ...(indexed === 'src' ? ['outside'] : []), 'users'];
    expect(beans.map(({ name }: { name: string }) => name).sort()).toEqual(expected);
    expect(readFileSync(join(folder, file), 'utf8')).toBe(written);
  });
});
