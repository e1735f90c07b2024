import { token } from 'beanery';

/** What the clients of pg and PGlite have in common. A statement runs in its caller's transaction, if there is one. */
export interface Sql {
  query<Row extends object>(statement: string, parameters?: unknown[]): Promise<{ rows: Row[] }>;
}
export const Sql = token<Sql>('Sql');
