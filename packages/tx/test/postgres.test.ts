import { setTimeout as sleep } from 'node:timers/promises';
import {
  drizzleAdapter,
  IllegalTransactionStateException,
  kyselyAdapter,
  mayHaveCommitted,
  mikroOrmAdapter,
  pgAdapter,
  PoolExhaustedException,
  prismaAdapter,
  TransactionManager,
  TransactionTimedOutException,
  type TransactionOutcome,
} from 'beanery/tx';
import { drizzle } from 'drizzle-orm/node-postgres';
import { Kysely, PostgresDialect } from 'kysely';
import { Client, Pool, Query } from 'pg';
import { describeWithPostgres, startPostgres, type Postgres } from '../../../test/postgres';
import { gate, until } from '../../../test/support';
import { differencesFromSpring, runScenario, saying, SCENARIOS, SCHEMA, TAKE_NOTES } from './fixtures/scenarios';
import { LIBRARIES, Note, openMikroOrm, openPrisma, poolOf, type Library } from './libraries';

const fail = () => Promise.reject(new Error('no'));

describeWithPostgres('transactions on PostgreSQL', () => {
  let postgres: Postgres;
  let observer: Client;
  const takeNotes = async () => (await observer.query(TAKE_NOTES)).rows.map(({ note }) => note).sort();
  const others = `from pg_stat_activity where backend_type = 'client backend' and pid <> pg_backend_pid()`;
  const countOf = async (condition: string) => (await observer.query(`select ${others} and ${condition}`)).rowCount;
  const killOthers = () => observer.query(`select pg_terminate_backend(pid, 10000) ${others}`);

  beforeAll(async () => {
    postgres = await startPostgres();
    observer = new Client(postgres.url);
    await observer.connect();
    await observer.query(SCHEMA);
  });
  afterEach(async () => {
    expect(await countOf(`state like 'idle in transaction%'`)).toBe(0);
    expect(await takeNotes()).toEqual([]);
  });
  afterAll(async () => {
    await observer.end();
    await postgres[Symbol.asyncDispose]();
  });

  describe.each(Object.entries(LIBRARIES))('through %s', (name, open) => {
    describe('with a pool of five', () => {
      let library: Library;
      beforeAll(async () => (library = await open(postgres.url, 5)));
      afterAll(() => library[Symbol.asyncDispose]());

      test("it gives all of Spring's answers", async () => {
        expect(await differencesFromSpring({ ...library, takeNotes })).toEqual([]);
      });

      test.each(SCENARIOS)('%s', (scenario) => runScenario(scenario, { ...library, takeNotes }));

      test('a builder or repository that is kept in a field follows the transaction', async () => {
        const { manager, insertThroughKept, readThroughKept } = library;
        const text = "'); drop table notes; --";

        await insertThroughKept('alone');
        await manager.run(() => insertThroughKept(text));
        const failing = manager.run(async () => {
          await insertThroughKept('undone');
          expect(await readThroughKept()).toHaveLength(3);
          await fail();
        });

        await expect(failing).rejects.toThrow(/^no$/);
        expect(await takeNotes()).toEqual([text, 'alone']);
      });

      if (name !== 'pg') {
        test("the library's own transactions work outside the manager's, and are refused inside", async () => {
          const { manager, insertInOwnTransaction } = library;

          await insertInOwnTransaction!('outside');
          const inside = manager.run(() => insertInOwnTransaction!('inside'));

          await expect(inside).rejects.toThrow(IllegalTransactionStateException);
          expect(await takeNotes()).toEqual(['outside']);
        });
      }

      test('a timeout ends a statement that is still running', async () => {
        const slow = library.manager.run(() => library.query('select pg_sleep(600)'), { timeout: 100 });

        await expect(slow).rejects.toThrow(TransactionTimedOutException);
        expect(await countOf(`state = 'active'`)).toBe(0);
        expect(await library.query('show statement_timeout')).toEqual([
          name === 'Kysely' ? { statementTimeout: '0' } : { statement_timeout: '0' },
        ]);
      });

      test('callers that hold the whole pool do not hang in REQUIRES_NEW, and only the last of them fails', async () => {
        const { manager } = library;
        let holding = 0;
        const caller = async () => {
          holding++;
          await until(() => holding === 5);
          await manager.run(() => library.query('select 1'), { propagation: 'REQUIRES_NEW' });
        };

        const outcomes = await Promise.allSettled(Array.from({ length: 5 }, () => manager.run(caller)));

        expect(outcomes.filter(({ status }) => status === 'rejected')).toMatchObject([
          { reason: { message: expect.stringMatching(/pool is exhausted by its own callers: each of the 5/) } },
        ]);
      });
    });

    describe('with a pool of one, the connection comes back after', () => {
      let library: Library;
      beforeEach(async () => (library = await open(postgres.url, 1)));
      afterEach(async () => {
        await library.manager.run(() => library.query(`insert into notes values ('next')`));
        expect(await takeNotes()).toEqual(['next']);
        await library[Symbol.asyncDispose]();
      });

      test('a begin that fails', async () => {
        // This leaves the pooled connection in a transaction, whose isolation BEGIN cannot change.
        await library.query('begin');
        await library.query('select 1');
        const work = jest.fn();

        await expect(library.manager.run(work, { isolation: 'SERIALIZABLE' })).rejects.toThrow(/before any query/);
        expect(work).not.toHaveBeenCalled();
        await library.query('rollback');
      });

      test('a serialization failure in the commit, which is known not to have committed', async () => {
        const { manager, query } = library;
        await observer.query(`begin isolation level serializable; select from notes; insert into notes values ('a')`);

        const skewed = manager.run(
          async () => {
            await query('select count(*)::int from notes');
            await query(`insert into notes values ('b')`);
            await observer.query('commit');
          },
          { isolation: 'SERIALIZABLE' },
        );

        expect(await skewed.catch(mayHaveCommitted)).toBe(false);
        expect(await takeNotes()).toEqual(['a']);
      });

      test('a commit that fails', async () => {
        const dangling = library.manager.run(() => library.query(`insert into links values ('missing')`));

        expect(await dangling.catch(saying(/foreign key/))).toBe(true);
      });

      test.each([
        // With MikroORM the manager always asks the server before the commit, and so learns of the loss in time.
        ['its commit', async () => undefined, name === 'MikroORM' ? 'ROLLED_BACK' : 'UNKNOWN'],
        ['its rollback', fail, 'ROLLED_BACK'],
        ['a statement', () => library.query('select 1'), 'ROLLED_BACK'],
      ])('the server kills it before %s', async (_step, next, expected) => {
        const outcomes: TransactionOutcome[] = [];
        const killed = library.manager.run(async () => {
          library.manager.afterCompletion((outcome) => outcomes.push(outcome));
          await library.query(`insert into notes values ('lost')`);
          await killOthers();
          await sleep(10);
          await next();
        });

        await expect(killed).rejects.toThrow(next === fail ? /^no$/ : /./);
        expect(outcomes).toEqual([expected]);
        expect(await killed.catch(mayHaveCommitted)).toBe(expected === 'UNKNOWN');
      });

      test('the server kills it during a statement', async () => {
        const killed = library.manager.run(() => library.query('select pg_sleep(600)')).catch(saying(/terminat/i));
        await until(() => countOf(`wait_event = 'PgSleep'`));
        await killOthers();

        expect(await killed).toBe(true);
      });

      test.each(['REQUIRES_NEW', 'NOT_SUPPORTED'] as const)('%s is refused a second one', async (propagation) => {
        const { manager, query } = library;

        const outer = manager.run(() => manager.run(() => query('select 1'), { propagation }));

        await expect(outer).rejects.toThrow(PoolExhaustedException);
      });
    });
  });

  test("MikroORM's unit of work is flushed, and a rolled-back NESTED call takes its changes with it", async () => {
    const orm = await openMikroOrm(postgres.url, 1);
    const manager = new TransactionManager(mikroOrmAdapter(orm));
    const create = (note: string) => void manager.client.create(Note, { note });
    const nested = (work: () => unknown) => manager.run(work, { propagation: 'NESTED' }).catch(String);

    await manager.run(async () => {
      create('before');
      await nested(() => (create('dropped'), fail()));
      expect(await nested(() => create('before'))).toMatch(/duplicate key/);
      await nested(() => create('kept'));
      create('last');
    });
    await manager.run(() => (create('undone'), fail())).catch(String);

    expect(await takeNotes()).toEqual(['before', 'kept', 'last']);
    await orm.close();
  });

  test("Prisma's extensions apply once, and its fluent relations see the transaction", async () => {
    const pool = poolOf(postgres.url, 2);
    const create = ({ args, query }: any) => query({ data: { note: `${args.data.note}!` } });
    const prisma = openPrisma(pool).$extends({ query: { notes: { create } } });
    const manager = new TransactionManager<any>(prismaAdapter(prisma));
    const { client } = manager;

    const failing = manager.run(async () => {
      await client.notes.create({ data: { note: 'a' } });
      await client.$executeRaw`insert into links values (${'a!'})`;
      throw await client.notes.findUnique({ where: { note: 'a!' } }).links();
    });

    await expect(failing).rejects.toEqual([{ note: 'a!' }]);
    expect(() => client.$extends({})).toThrow(/give the result to prismaAdapter/);
    await pool.end();
  });

  test('a deadlock in a pool of unknown size is found by waiting, once', async () => {
    const pool = poolOf(postgres.url, 2);
    const adapter = kyselyAdapter(new Kysely({ dialect: new PostgresDialect({ pool }) }));
    const manager = new TransactionManager(adapter, { deadlockTimeout: 300 });
    const caller = () =>
      manager.run(() => manager.run(() => 'done', { propagation: 'REQUIRES_NEW' })).catch(({ name }) => name);

    const outcomes = await Promise.all(Array.from({ length: 20 }, caller));

    expect(new Set(outcomes)).toEqual(new Set(['done', 'PoolExhaustedException']));
    expect(await caller()).toBe('done');
    await pool.end();
  });

  test('a timeout does not lengthen the statement_timeout of the pool', async () => {
    const pool = new Pool({ connectionString: postgres.url, statement_timeout: 5000 });
    const manager = new TransactionManager(pgAdapter(pool));

    const { rows } = await manager.run(() => manager.client.query('show statement_timeout'), { timeout: '1h' });

    expect(rows).toEqual([{ statement_timeout: '5s' }]);
    await pool.end();
  });

  test('a query object of pg runs in the transaction, and its failure is not taken for a commit', async () => {
    const pool = poolOf(postgres.url, 1);
    const manager = new TransactionManager(pgAdapter(pool));

    const swallowing = manager.run(async () => {
      const failed = gate();
      await manager.client.query(`insert into notes values ('a')`);
      manager.client.query(new Query('select 1 / 0')).on('error', failed.open);
      await failed.opened;
    });

    await expect(swallowing).rejects.toThrow(/rolled back, because a statement failed/);
    await pool.end();
  });
});

test('one connection that all calls would share is refused, without showing its password', () => {
  const client = new Client({ password: 'secret' });

  expect(() => pgAdapter(client as never)).toThrow("pgAdapter(): the argument must be a Pool of pg, not 'Client'.");
  expect(() => drizzleAdapter(drizzle(client))).toThrow(/over one Pool of pg or over PGlite, not 'Client'\.$/);
  expect(() => new TransactionManager(client as never)).toThrow(
    /an adapter, such as pgAdapter\(pool\), not 'Client'\.$/,
  );
});
