import { randomUUID } from 'node:crypto';
import { ApplicationEventPublisher, Service } from 'beanery';
import { Inventory, type Item } from '../catalog/inventory';
import { Sql } from '../database/sql';
import { Transactional } from '../database/transactional';
import { PaymentProvider } from '../payment/payment-provider';
import { Refusal } from '../refusal';
import { CurrentUser } from '../web/current-user';
import { OrderPlaced, totalOf, type Order } from './order';
import { OrderRepository } from './order-repository';

const MOST_LISTED = 100;

@Service()
export class OrderService {
  constructor(
    private readonly user: CurrentUser,
    private readonly inventory: Inventory,
    private readonly orders: OrderRepository,
    private readonly payments: PaymentProvider,
    private readonly sql: Sql,
    private readonly events: ApplicationEventPublisher,
  ) {}

  @Transactional
  async place(items: readonly Item[], card?: string): Promise<Order> {
    const order = { id: randomUUID(), customer: this.user.name, items: await this.inventory.take(items) };
    await this.orders.add(order);
    // Last, because a rollback cannot take back a charge to a card.
    await this.payments.charge({ customer: order.customer, cents: totalOf(order), card });
    this.sql.afterCommit(() => this.events.publishEvent(new OrderPlaced(order)));
    return order;
  }

  async get(id: string): Promise<Order> {
    const order = await this.orders.find(this.user.name, id);
    if (order === undefined) throw new Refusal(404, `You have no order ${id}.`);
    return order;
  }

  latest(): Promise<Order[]> {
    return this.orders.findLatest(this.user.name, MOST_LISTED);
  }
}
