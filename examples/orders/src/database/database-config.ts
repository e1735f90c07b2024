import { Bean, Configuration, ConfigurationProperties } from 'beanery';
import { TransactionManager } from 'beanery/tx';
import { z } from 'zod';
import { Database } from './database';
import { EmbeddedDatabase } from './embedded-database';
import { PostgresDatabase } from './postgres-database';
import { createSchema } from './schema';
import { Sql } from './sql';

@ConfigurationProperties(
  'database',
  z.object({
    url: z
      .string()
      .regex(/^(postgres(ql)?:\/\/|$)/, 'must start with postgres://')
      .optional(),
    directory: z.string().min(1),
    poolSize: z.int().min(1),
  }),
)
export class DatabaseSettings {
  url?: string;
  directory!: string;
  poolSize!: number;
}

@Configuration()
export class DatabaseConfig {
  /** Every bean that needs the database waits for this, and is destroyed before its `close` is called. */
  @Bean(Database)
  async database({ url, directory, poolSize }: DatabaseSettings): Promise<Database> {
    return url ? new PostgresDatabase(url, poolSize) : EmbeddedDatabase.open(directory);
  }

  /** `@Transactional` needs nothing but this bean. */
  @Bean()
  transactions({ adapter }: Database): TransactionManager<Sql> {
    return new TransactionManager(adapter);
  }

  /** No repository gets the client before the tables exist. */
  @Bean(Sql)
  async sql(transactions: TransactionManager<Sql>): Promise<Sql> {
    await transactions.run(() => createSchema(transactions.client));
    return transactions.client;
  }
}
