import { Bean, Configuration, ConfigurationProperties } from 'beanery';
import { z } from 'zod';
import { Database } from './database';
import { EmbeddedDatabase } from './embedded-database';
import { PostgresDatabase } from './postgres-database';
import { createSchema } from './schema';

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
    const database = url ? new PostgresDatabase(url, poolSize) : await EmbeddedDatabase.open(directory);
    try {
      await database.transaction(createSchema);
      return database;
    } catch (error) {
      await database.close();
      throw error;
    }
  }
}
