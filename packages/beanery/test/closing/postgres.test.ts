import { knex } from 'knex';
import { Kysely, PostgresDialect, sql } from 'kysely';
import { Client, Pool } from 'pg';
import { DataSource } from 'typeorm';
import { describeWithPostgres, startPostgres, type Postgres } from '../../../../test/postgres';
import { until } from '../../../../test/support';
import { closeAsBean } from './support';

describeWithPostgres('closing a client of PostgreSQL, as the manual says', () => {
  let server: Postgres;
  let observer: Client;
  beforeAll(async () => {
    server = await startPostgres();
    observer = new Client(server.url);
    await observer.connect();
  });
  afterAll(async () => {
    await observer.end();
    await server[Symbol.asyncDispose]();
  });

  async function otherConnections(): Promise<number | null> {
    const others = "select from pg_stat_activity where backend_type = 'client backend' and pid <> pg_backend_pid()";
    return (await observer.query(others)).rowCount;
  }
  async function used<T>(client: T, use: (client: T) => PromiseLike<unknown>): Promise<T> {
    await use(client);
    return client;
  }
  const newPool = () => new Pool({ connectionString: server.url, idleTimeoutMillis: 0 });

  test.each([
    ['pg', 'end', () => used(newPool(), (pool) => pool.query('select 1'))],
    ['knex', 'destroy', () => used(knex({ client: 'pg', connection: server.url }), (each) => each.raw('select 1'))],
    [
      'TypeORM',
      'destroy',
      () => new DataSource({ type: 'postgres', url: server.url, driver: require('pg') }).initialize(),
    ],
    [
      'Kysely',
      undefined,
      () =>
        used(new Kysely({ dialect: new PostgresDialect({ pool: newPool() }) }), (each) => sql`select 1`.execute(each)),
    ],
  ])('%s leaves no connection', async (_name, destroyMethod, connect) => {
    const client = await connect();
    expect(await otherConnections()).toBeGreaterThan(0);

    await closeAsBean(client, destroyMethod);

    await until(async () => (await otherConnections()) === 0);
  });
});
