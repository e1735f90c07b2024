import { Repository } from 'beanery';
import { Sql } from '../database/sql';

@Repository()
export class AccountRepository {
  constructor(private readonly sql: Sql) {}

  /** Returns what the customer now owes. */
  async addDebt(customer: string, cents: number): Promise<number> {
    const { rows } = await this.sql.query<{ owed: number }>(
      `insert into accounts values ($1, $2)
       on conflict (customer) do update set owed_cents = accounts.owed_cents + $2
       returning owed_cents as owed`,
      [customer, cents],
    );
    return rows[0].owed;
  }
}
