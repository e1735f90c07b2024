import { execFileSync } from 'node:child_process';
import { EntitySchema as MikroSchema, MikroORM } from '@mikro-orm/postgresql';
import { PrismaPg } from '@prisma/adapter-pg';
import {
  drizzleAdapter,
  knexAdapter,
  kyselyAdapter,
  mikroOrmAdapter,
  pgAdapter,
  prismaAdapter,
  TransactionManager,
  typeOrmAdapter,
} from 'beanery/tx';
import { drizzle } from 'drizzle-orm/node-postgres';
import { pgTable, text } from 'drizzle-orm/pg-core';
import { knex } from 'knex';
import { CamelCasePlugin, Kysely, PostgresDialect, sql } from 'kysely';
import { Pool } from 'pg';
import { DataSource, EntitySchema } from 'typeorm';

/** A manager over one library, with what the tests must do in that library's own way. */
export interface Library extends AsyncDisposable {
  readonly manager: TransactionManager;
  query(sql: string): Promise<any[]>;
  /** These use builders or repositories that were made when the library was opened, as a service's fields are. */
  insertThroughKept(note: string): PromiseLike<unknown>;
  readThroughKept(): PromiseLike<{ note: string }[]>;
  /** Inserts the note in a transaction of the library's own, begun on the client. */
  insertInOwnTransaction?(note: string): PromiseLike<unknown>;
}

export function poolOf(connectionString: string, max: number): Pool {
  // The pool reports here that it has dropped an idle connection.
  return new Pool({ connectionString, max }).on('error', () => undefined);
}

let PrismaClient: any;

/** Prisma's client is generated from a schema. These variables keep its command from using the network. */
export function openPrisma(pool: Pool): any {
  if (PrismaClient === undefined) {
    const env = { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath };
    const command = [require.resolve('prisma/build/index.js'), 'generate'];
    execFileSync(process.execPath, command, { cwd: `${__dirname}/fixtures/prisma`, env, stdio: 'pipe' });
    ({ PrismaClient } = require('../node_modules/.prisma-client'));
  }
  return new PrismaClient({ adapter: new PrismaPg(pool) });
}

export class Note {
  declare note: string;
}

export function openMikroOrm(clientUrl: string, poolSize: number): Promise<MikroORM> {
  const notes = new MikroSchema({
    class: Note,
    tableName: 'notes',
    properties: { note: { type: 'text', primary: true } },
  });
  const driverOptions = { log: { warn: () => undefined } };
  return MikroORM.init({
    clientUrl,
    entities: [notes],
    pool: { min: 0, max: poolSize },
    allowGlobalContext: true,
    driverOptions,
  });
}

export const LIBRARIES: Record<string, (url: string, poolSize: number) => Promise<Library>> = {
  async pg(url, poolSize) {
    const pool = poolOf(url, poolSize);
    const manager = new TransactionManager(pgAdapter(pool));
    const { query } = manager.client;
    return {
      manager,
      query: async (text) => (await query(text)).rows,
      insertThroughKept: (note) =>
        new Promise((resolve, reject) =>
          query('insert into notes values ($1)', [note], (error, result) => (error ? reject(error) : resolve(result))),
        ),
      readThroughKept: async () => (await query<{ note: string }>({ text: 'select note from notes' })).rows,
      [Symbol.asyncDispose]: () => pool.end(),
    };
  },

  async Kysely(url, poolSize) {
    const pool = poolOf(url, poolSize);
    const config = { dialect: new PostgresDialect({ pool }), plugins: [new CamelCasePlugin()] };
    const manager = new TransactionManager(kyselyAdapter(new Kysely<{ notes: { note: string } }>(config), { pool }));
    const { client } = manager;
    const inserting = client.withSchema('public').insertInto('notes');
    const reading = client.selectFrom('notes').select('note as theNote');
    return {
      manager,
      query: async (text) => (await sql.raw(text).execute(client)).rows,
      insertThroughKept: (note) => inserting.values({ note }).execute(),
      readThroughKept: async () => (await reading.execute()).map(({ theNote }) => ({ note: theNote })),
      insertInOwnTransaction: (note) =>
        client.transaction().execute((own) => own.insertInto('notes').values({ note }).execute()),
      [Symbol.asyncDispose]: () => pool.end(),
    };
  },

  async Drizzle(url, poolSize) {
    const notes = pgTable('notes', { note: text('note').notNull() });
    const pool = poolOf(url, poolSize);
    const manager = new TransactionManager(drizzleAdapter(drizzle(pool, { schema: { notes } })));
    const { client } = manager;
    const inserting = client.insert(notes);
    const reading = client.query.notes.findMany().prepare('notes');
    return {
      manager,
      query: async (text) => (await client.execute(text)).rows,
      insertThroughKept: (note) => inserting.values({ note }).returning(),
      readThroughKept: () => reading.execute(),
      insertInOwnTransaction: (note) => client.transaction((own) => own.insert(notes).values({ note })),
      [Symbol.asyncDispose]: () => pool.end(),
    };
  },

  async Knex(url, poolSize) {
    const database = knex({
      client: 'pg',
      connection: url,
      pool: { min: 0, max: poolSize },
      log: { warn: () => undefined },
    });
    const manager = new TransactionManager(knexAdapter(database));
    const { client } = manager;
    const notes = client('notes');
    return {
      manager,
      query: async (text) => (await client.raw(text)).rows,
      insertThroughKept: (note) => notes.clone().insert({ note }),
      readThroughKept: () => notes.clone().select('note'),
      insertInOwnTransaction: (note) => client.transaction((own) => own('notes').insert({ note })),
      [Symbol.asyncDispose]: () => database.destroy(),
    };
  },

  async TypeORM(url, poolSize) {
    const Note = new EntitySchema<{ note: string }>({
      name: 'notes',
      columns: { note: { type: 'text', primary: true } },
    });
    const dataSource = await new DataSource({ type: 'postgres', url, poolSize, entities: [Note] }).initialize();
    const manager = new TransactionManager(typeOrmAdapter(dataSource));
    const { client } = manager;
    const notes = client.getRepository(Note);
    const reading = notes.createQueryBuilder();
    return {
      manager,
      query: (text) => client.query(text),
      insertThroughKept: (note) => notes.save({ note }),
      readThroughKept: () => reading.getMany(),
      insertInOwnTransaction: (note) => client.transaction((own) => own.insert(Note, { note })),
      [Symbol.asyncDispose]: () => dataSource.destroy(),
    };
  },

  async Prisma(url, poolSize) {
    const pool = poolOf(url, poolSize);
    const prisma = openPrisma(pool);
    const manager = new TransactionManager<any>(prismaAdapter(prisma, { pool }));
    const { client } = manager;
    const { notes } = client;
    return {
      manager,
      query: async (text) => client.$queryRawUnsafe(text),
      insertThroughKept: (note) => notes.create({ data: { note } }),
      readThroughKept: () => notes.findMany(),
      insertInOwnTransaction: (note) => client.$transaction([notes.create({ data: { note } })]),
      [Symbol.asyncDispose]: () => client.$disconnect().then(() => pool.end()),
    };
  },

  async MikroORM(url, poolSize) {
    const orm = await openMikroOrm(url, poolSize);
    const manager = new TransactionManager(mikroOrmAdapter(orm));
    const { client } = manager;
    const notes = client.getRepository(Note);
    return {
      manager,
      query: async (text) => client.execute(text),
      insertThroughKept: (note) => notes.insert({ note }),
      readThroughKept: () => notes.findAll(),
      insertInOwnTransaction: (note) => client.transactional((own) => own.insert(Note, { note })),
      [Symbol.asyncDispose]: () => orm.close(),
    };
  },
};
