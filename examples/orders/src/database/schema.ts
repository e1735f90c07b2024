import type { Sql } from './sql';

const STATEMENTS = [
  // Processes that start together take turns.
  `select pg_advisory_xact_lock(hashtext('orders schema'))`,
  `create table if not exists products (
     sku text primary key,
     cents integer not null,
     stock integer not null check (stock >= 0)
   )`,
  `create table if not exists orders (
     id uuid primary key,
     customer text not null,
     placed_at timestamptz not null default now(),
     unique (customer, placed_at, id)
   )`,
  `create table if not exists order_lines (
     order_id uuid references orders,
     sku text references products,
     quantity integer not null,
     cents integer not null,
     primary key (order_id, sku)
   )`,
  `create table if not exists accounts (
     customer text primary key,
     owed_cents integer not null
   )`,
  `insert into products values ('beans', 1250, 100000), ('filters', 400, 100000), ('grinder', 8900, 5)
   on conflict do nothing`,
];

export async function createSchema(sql: Sql): Promise<void> {
  for (const statement of STATEMENTS) await sql.query(statement);
}
