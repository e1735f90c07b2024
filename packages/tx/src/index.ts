export type {
  DatabaseTransaction,
  StatementRouter,
  TransactionAdapter,
  TransactionSettings,
  UnitOfWork,
} from './adapter';
export { drizzleAdapter } from './adapters/drizzle';
export type { DrizzleDatabase } from './adapters/drizzle';
export { knexAdapter } from './adapters/knex';
export type { KnexDatabase } from './adapters/knex';
export { kyselyAdapter } from './adapters/kysely';
export type { KyselyDatabase } from './adapters/kysely';
export { mikroOrmAdapter } from './adapters/mikro-orm';
export type { MikroOrmDatabase } from './adapters/mikro-orm';
export { pgAdapter } from './adapters/pg';
export type { PgClient, PgPool } from './adapters/pg';
export { pgliteAdapter } from './adapters/pglite';
export type { PgliteClient, PgliteDatabase } from './adapters/pglite';
export type { PoolOption } from './adapters/pool-option';
export { prismaAdapter } from './adapters/prisma';
export type { PrismaDatabase } from './adapters/prisma';
export { typeOrmAdapter } from './adapters/typeorm';
export type { TypeOrmDataSource } from './adapters/typeorm';
export { mayHaveCommitted } from './commit-failures';
export type { Isolation, Propagation, TransactionOptions } from './definition';
export {
  IllegalTransactionStateException,
  PoolExhaustedException,
  TransactionException,
  TransactionTimedOutException,
  UnexpectedRollbackException,
} from './exceptions';
export { activeTransactions } from './frame';
export type { Transaction, TransactionOutcome } from './transaction';
export { TransactionManager } from './transaction-manager';
export type { TransactionManagerOptions } from './transaction-manager';
export { Transactional, TransactionalMethods } from './transactional';
export type { TransactionalDecorator } from './transactional';
export type { TransactionalOptions } from './transactional-attributes';
export { TransactionalEventListener } from './transactional-event-listener';
export type {
  TransactionalEventListenerDecorator,
  TransactionalEventListenerOptions,
  TransactionPhase,
} from './transactional-event-listener';
