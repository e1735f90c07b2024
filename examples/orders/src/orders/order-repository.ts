import { Repository } from 'beanery';
import { Cacheable } from 'beanery/cache';
import { Transactional } from 'beanery/tx';
import { Sql } from '../database/sql';
import type { Order } from './order';

const SELECT_ORDERS = `
  select id, customer, (
    select json_agg(json_build_object('sku', sku, 'quantity', quantity, 'cents', cents) order by sku)
    from order_lines where order_id = orders.id
  ) as items
  from orders`;

@Repository()
export class OrderRepository {
  constructor(private readonly sql: Sql) {}

  @Transactional
  async add({ id, customer, items }: Order): Promise<void> {
    await this.sql.query('insert into orders (id, customer) values ($1, $2)', [id, customer]);
    for (const { sku, quantity, cents } of items) {
      await this.sql.query('insert into order_lines values ($1, $2, $3, $4)', [id, sku, quantity, cents]);
    }
  }

  /** An order never changes, so no process has anything to evict. */
  @Cacheable('orders', { unless: (order) => order === undefined })
  async find(customer: string, id: string): Promise<Order | undefined> {
    return (await this.sql.query<Order>(`${SELECT_ORDERS} where customer = $1 and id = $2`, [customer, id])).rows[0];
  }

  async findLatest(customer: string, limit: number): Promise<Order[]> {
    const statement = `${SELECT_ORDERS} where customer = $1 order by placed_at desc limit $2`;
    return (await this.sql.query<Order>(statement, [customer, limit])).rows;
  }
}
