import { Repository } from 'beanery';
import { Sql } from '../database/sql';

export interface Product {
  readonly sku: string;
  readonly cents: number;
  readonly stock: number;
}

@Repository()
export class ProductRepository {
  constructor(private readonly sql: Sql) {}

  async findAll(): Promise<Product[]> {
    return (await this.sql.query<Product>('select sku, cents, stock from products order by sku')).rows;
  }

  /** No other transaction can change the product until the caller's has ended. */
  async lock(sku: string): Promise<Product | undefined> {
    const statement = 'select sku, cents, stock from products where sku = $1 for no key update';
    return (await this.sql.query<Product>(statement, [sku])).rows[0];
  }

  async reduceStock(sku: string, quantity: number): Promise<void> {
    await this.sql.query('update products set stock = stock - $2 where sku = $1', [sku, quantity]);
  }
}
