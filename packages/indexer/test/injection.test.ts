import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tsxCommonJs, tsxModules } from '../../context/test/scan/programs';
import { beanery, INDEX, start, typedProject } from './support';

const LIBRARY = {
  'node_modules/library/package.json': '{ "name": "library", "main": "index.js" }',
  // Node cannot see these exports without running the module, so an ES module finds them on the default export alone.
  'node_modules/library/index.js':
    'Object.assign(module.exports, { ["Po" + "ol"]: class Pool { #hook; get dispose() { return this.#hook; } }, app: {} });',
  'node_modules/library/index.d.ts': `
    export interface Clock { now(): number }
    export declare class Pool<Client = string> { client?: Client }
    export declare class Promised {}
    import * as core from './core.js';
    export interface App extends core.App {}
    export declare const app: core.App;`,
  'node_modules/library/core.d.ts': 'export interface App { name: string }',
};

const SHOP = {
  ...LIBRARY,
  'src/model/types.ts': `
    export interface User { name: string }
    export interface Post { name: string }
    export interface Rule { allows(total: number): boolean }
    export interface StrictRule extends Rule {}
    export interface Repository<T> { find(id: string): T }
    export interface Crud<T, Id> extends Repository<T> { remove?(id: Id): void }
    export interface Converter<From, To> { convert?(from: From): To }
    export interface DomainEvent {}
    export type Users = Repository<User>;
    export type Now = () => number;
    export type Page<T> = { items: T[] };
    export type UserPage = Page<User>;`,
  'src/model/index.ts': `export type { Rule as Policy, Repository as Store } from './types.js';`,
  'src/billing/rule.ts': `export interface Rule { allows(total: number): boolean }`,
  'src/rules.ts': `
    import type { Policy } from '@model/index.js';
    import type { StrictRule } from './model/types.js';
    import type * as billing from './billing/rule.js';
    @Service() @Order(2) export class Limit implements Policy { allows(total: number) { return total < 9; } }
    @Service() @Order(1) @Primary export class Fraud implements StrictRule { allows() { return true; } }
    @Service() export class Lookalike { allows() { return true; } }
    @Service() export class Vat implements billing.Rule { allows() { return true; } }`,
  'src/stores.ts': `
    import type { Converter, Crud, Post, Repository as Store, User } from './model/types.js';
    abstract class Table<Row> implements Crud<Row, number> { find(id: string) { return undefined as Row; } }
    @Service() export class Users extends Table<User> {}
    @Service() export class Posts extends Table<Post> {}
    @Service() export class UserLists extends Table<User[]> {}
    @Service() export class Tagged extends Table<Map<string, User | 'none'>> {}
    @Service() export class Inline extends Table<{ id: number }> {}
    @Service() export class Parse implements Converter<string, number> {}
    @Service() export class Print implements Converter<number, string> {}
    function Printing<Base extends new (...args: any[]) => object>(base: Base) {
      return class extends base implements Converter<Post, string> {};
    }
    @Service() export class Mixed extends Printing(Object) {}

    abstract class Reader<T> {
      @Autowired() field!: Store<T>;
      lists?: Store<T[]>;
      constructor(readonly store: Store<T>) {}
      @Autowired({ required: false }) setLists(lists: Store<T[]>) { this.lists = lists; }
    }
    @Service() export class UserReader extends Reader<User> {}
    @Service() export class PostReader extends Reader<Post> {}`,
  'src/config.ts': `
    import library, { type Clock, type Promised } from 'library';
    import type { Now, Page, Rule, User } from './model/types.js';
    export interface Mailer { send(): void }
    export const Mailer = token<Mailer>('Mailer');
    @Service() export class Smtp implements Mailer { send() {} }
    @Configuration() export class Config {
      @Bean() async pool() { return new library.Pool(); }
      @Bean() numbered() { return new library.Pool<number>(); }
      @Bean() clock(rules: Rule[]): Clock { return { now: () => rules.length }; }
      @Bean() static now(clock: Clock): Now { return () => clock.now() + 1; }
      @Bean() async page(): Promise<Page<User>> { return { items: [] }; }
      @Bean() app() { return library.app; }
      @Bean() promised(): Promised { return {}; }
    }`,
  'src/checkout.ts': `
    import { Autowired, Environment, Service, Value, qualified, type ObjectProvider } from 'beanery';
    import type { App, Clock, Pool, Promised } from 'library';
    import type { Rule as BillingRule } from './billing/rule.js';
    import { Mailer } from './config.js';
    import type { Crud, Now, Post, Repository, Rule, User, UserPage, Users } from './model/types.js';
    import { Limit } from './rules.js';
    interface Absent {}
    enum Level { Low, High }
    @Service() export class Checkout {
      @Autowired() posts!: Repository<Post>;
      @Autowired() crud!: Crud<Post, number>;
      @Autowired() lists!: Repository<Array<User>>;
      @Autowired() tagged!: Repository<Map<string, 'none' | User>>;
      @Autowired() inline!: Repository<{ id: number }>;
      @Autowired() everyStore!: Repository<unknown>[];
      @Autowired() readonlyList!: readonly Rule[];
      @Autowired() set!: Set<Rule>;
      @Autowired() map!: ReadonlyMap<string, Rule>;
      @Autowired() provider!: ObjectProvider<BillingRule>;
      @Autowired() primary!: Rule;
      @Autowired(Limit) explicit!: Rule;
      @Autowired() orUndefined: Absent | undefined;
      @Autowired() pool!: Pool;
      @Autowired() numbered!: Pool<number>;
      @Autowired() promised!: Promised;
      @Autowired() app!: App;
      @Autowired() now!: Now;
      @Autowired() page!: UserPage;
      @Autowired(Mailer) byToken!: Mailer;
      @Autowired() environment!: Environment;
      @Value('\${retries:3}') retries!: number;
      @Value('\${ports:80,443}') ports!: number[];
      @Value('\${level:high}') level!: Level;
      @Value('\${mode:b}') mode!: 'a' | 'b';
      @Value('\${unset}') unset?: number;
      constructor(
        readonly users: Users,
        readonly rules: Rule[],
        readonly absent?: Absent,
        readonly clock?: Clock,
        readonly label = 'default',
      ) {}
    }`,
  'src/events.ts': `
    import type { DomainEvent, Rule } from './model/types.js';
    export const heard: string[] = [];
    export class Paid implements DomainEvent {}
    export class Noise {}
    @Service() export class Ledger {
      @EventListener() byClass(event: Paid) { heard.push('class'); }
      @EventListener() byInterface(event: DomainEvent) { heard.push('interface'); }
      check(rule: Rule, total: number): string { return ''; }
      other(total: number) { return 1; }
    }
    @Service() export class Classic { onApplicationEvent(event: Paid) { heard.push('classic'); } }
    @Aspect() export class Trace {
      @Before('execution(string *(Rule, number))') bySignature() { heard.push('signature'); }
      @Before('execution(number Ledger.*(..))') byInferredResult() { heard.push('inferred'); }
      @Before('execution(* model.StrictRule.allows(..))') byInterface() { heard.push('strict'); }
    }
    @Service() export class Runner implements ApplicationRunner { run() { heard.push('runner'); } }`,
  'src/more.ts': `
    import { Autowired, Bean, Component, Configuration, Lookup, Scope, Service, Value, token, type FactoryBean } from 'beanery';
    import type { Converter, Post, Repository, User } from './model/types.js';
    export interface Queue<T> { size?: T }
    export interface Order {}
    @Service() export class AnyQueue<T> implements Queue<T> {}
    @Service() export class PostQueue implements Queue<Post> {}
    export class Connection {}
    export type Port = number;
    export const Port = token<Port>('Port');
    export type Main = Queue<string>;
    export const Main = token<Main>('Main');
    type SameAsMain = Main;
    @Service() export class MainQueue implements Main {}
    @Service() export class OtherQueue implements Queue<string> {}
    @Configuration() export class Ports { @Bean() async port(): Promise<Port> { return 8080; } }
    @Component() export class Connector implements FactoryBean<Connection> { async getObject() { return new Connection(); } }
    @Service() @Scope('prototype') export class Job { constructor(readonly order: Order, readonly posts: Repository<Post>) {} }
    abstract class Queues<T> { @Bean() holder(queue: Queue<T>) { return { queue }; } }
    @Configuration() export class PostQueues extends Queues<Post> {}
    @Service() export class More {
      @Autowired() posts!: Queue<Post>;
      @Autowired() users!: Queue<User>;
      @Autowired() toText!: Converter<any, string>[];
      @Autowired() main?: SameAsMain;
      @Autowired() texts!: Queue<string>[];
      @Autowired() ports!: Port[];
      @Value('\${other:81}') otherPort!: Port;
      @Autowired() connection!: Connection;
      @Value('\${ids:1,2}') ids!: Set<number>;
      @Value('\${limits:a=1}') limits!: Map<string, number>;
      @Lookup() lookUp(): Repository<Post> { throw new Error(); }
    }`,
  'src/settings.ts': `
    export class Tls { enabled!: boolean; port = 443; }
    interface Server { host: string; port?: number }
    @ConfigurationProperties('db') export class Db {
      size!: number;
      note?: string;
      readonly spare = 3;
      level!: 1 | 2;
      tls!: Tls;
      retry!: { times: number };
      servers: Server[] = [];
      weights!: Map<string, number>;
    }`,
  'resources/application.yml': `db: { size: '5', spare: 4, level: '2', tls: { enabled: 'true' }, retry: { times: '2' }, servers: [{ host: a, port: '1' }], weights: { a: '7' } }`,
  'src/main.ts': `
    import library from 'library';
    import beans from './beans.js';
    import { Noise, Paid, heard } from './events.js';
    void Application.run(beans, { strict: true }).then((context) => {
      const bean = (name: string): any => context.getBean(name);
      const names = new Map(context.getBeanDefinitionNames().filter((name) => name !== 'job').map((name) => [bean(name), name]));
      const plain = (value: any): unknown =>
        names.get(value) ??
        (value instanceof Map ? Object.fromEntries([...value].map(([key, each]) => [key, plain(each)]))
        : value instanceof Set ? { set: [...value].map(plain) }
        : Array.isArray(value) ? value.map(plain)
        : value?.getObject ? { provides: plain(value.getObject()) }
        : value instanceof Environment ? 'environment' : value ?? null);
      const fieldsOf = (name: string) => Object.fromEntries(Object.entries(bean(name)).map(([key, each]) => [key, plain(each)]));
      context.publishEvent(new Paid());
      context.publishEvent(new Noise());
      bean('ledger').check(); bean('ledger').other(); bean('fraud').allows(); bean('limit').allows();
      const fields = { checkout: fieldsOf('checkout'), userReader: fieldsOf('userReader'), postReader: fieldsOf('postReader') };
      const more = { ...fieldsOf('more'), lookUp: plain(bean('more').lookUp()), held: plain(bean('holder').queue) };
      const job = context.getBean('job', { args: ['given'] }) as any;
      Object.assign(fields, { more, job: [job.order, plain(job.posts)], db: fieldsOf('db') });
      const keys = Object.fromEntries(context.describe().beans.map(({ name, keys }) => [name, keys]));
      console.log(JSON.stringify({ ...fields, heard, keys, now: bean('now')(), pools: context.getBeanNamesForType(library.Pool) }));
    });`,
};

describe.each([
  ['legacy decorators in CommonJS', tsxCommonJs, true],
  ['standard decorators in ES modules', tsxModules, false],
])('with %s and no emitted types', (_, host, experimentalDecorators) => {
  let folder: string;
  let seen: any;

  beforeAll(() => {
    const compilerOptions = { experimentalDecorators, paths: { '@model/*': ['./src/model/*'] } };
    folder = typedProject(SHOP, { host, compilerOptions });
    expect(beanery(folder, INDEX)).toMatchObject({ status: 0, stdout: expect.stringContaining('Wrote'), stderr: '' });
    const { stdout, stderr } = start(folder);
    expect(stderr).toBe('');
    seen = JSON.parse(stdout);
  });

  test('type arguments stay apart, nested and anonymous ones too', () => {
    expect(seen.checkout).toMatchObject({ users: 'users', posts: 'posts', crud: 'posts', lists: 'userLists' });
    expect(seen.checkout).toMatchObject({ tagged: 'tagged', inline: 'inline', pool: 'pool', numbered: 'numbered' });
    expect(seen.checkout.everyStore).toEqual(['users', 'posts', 'userLists', 'tagged', 'inline']);
  });

  test('a collection holds what is declared to be of the type, and neither a namesake nor a lookalike', () => {
    expect(seen.checkout.rules).toEqual(['fraud', 'limit']);
    expect(seen.checkout.readonlyList).toEqual(['fraud', 'limit']);
    expect(seen.checkout.set).toEqual({ set: ['fraud', 'limit'] });
    expect(seen.checkout.map).toEqual({ limit: 'limit', fraud: 'fraud' });
    expect(seen.checkout.provider).toEqual({ provides: 'vat' });
  });

  test('what is optional may be absent', () => {
    expect(seen.checkout).toMatchObject({ absent: null, orUndefined: null, clock: 'clock', label: 'default' });
  });

  test('@Primary, explicit keys and tokens still decide', () => {
    expect(seen.checkout).toMatchObject({ primary: 'fraud', explicit: 'limit', byToken: 'smtp' });
    expect(seen.checkout.environment).toBe('environment');
  });

  test("a base class's type parameter is filled in for each subclass", () => {
    expect(seen.userReader).toEqual({ store: 'users', field: 'users', lists: 'userLists' });
    expect(seen.postReader).toEqual({ store: 'posts', field: 'posts', lists: null });
  });

  test('@Bean methods take and give declared, inferred and awaited types', () => {
    expect(seen.checkout).toMatchObject({ now: 'now', page: 'page', promised: 'promised', app: 'app' });
    expect(seen.now).toBe(3);
    expect(seen.pools).toEqual(['pool', 'numbered']);
  });

  test('values are converted to their declared types', () => {
    expect(seen.checkout).toMatchObject({ retries: 3, ports: [80, 443], level: 1, mode: 'b', unset: null });
    expect(seen.more).toMatchObject({ ids: { set: [1, 2] }, limits: { a: 1 } });
  });

  test('a bean with open type arguments serves only where none has the very ones, and "any" fits all', () => {
    expect(seen.more).toMatchObject({ posts: 'postQueue', users: 'anyQueue', toText: ['print', 'mixed'] });
  });

  test('a FactoryBean, a @Lookup method and an inherited @Bean method go by their types', () => {
    expect(seen.more).toMatchObject({ connection: 'connector', lookUp: 'posts', held: 'postQueue' });
  });

  test('an alias that has a token is a key of its own', () => {
    expect(seen.more).toMatchObject({ main: 'mainQueue', texts: ['mainQueue', 'otherQueue'] });
    expect(seen.more).toMatchObject({ ports: ['port'], otherPort: 81 });
  });

  test('a prototype takes from getBean what no bean provides', () => {
    expect(seen.job).toEqual(['given', 'posts']);
  });

  test('settings are bound by their types, nested ones too', () => {
    expect(seen.db).toMatchObject({
      size: 5,
      spare: 4,
      level: 2,
      tls: { enabled: true, port: 443 },
      retry: { times: 2 },
    });
    expect(seen.db).toMatchObject({ servers: [{ host: 'a', port: 1 }], weights: { a: 7 } });
  });

  test('runners, listeners and pointcuts go by the declarations', () => {
    expect(seen.heard).toEqual(['runner', 'class', 'interface', 'classic', 'signature', 'inferred', 'strict']);
  });

  test('a description has the types as they are written', () => {
    expect(seen.keys.users).toEqual(expect.arrayContaining(['Repository<User>', 'Crud<User, number>', 'Repository']));
    expect(seen.keys.mixed).toContain('Converter<Post, string>');
  });

  test('the index has no absolute path', () => {
    expect(readFileSync(join(folder, 'src/beans.ts'), 'utf8')).not.toContain(folder.split(/[\\/]/).at(-1));
  });
});
