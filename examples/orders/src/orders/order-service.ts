import { randomUUID } from 'node:crypto';
import { ApplicationEventPublisher, Service } from 'beanery';
import { Observed } from 'beanery/observation';
import { Transactional } from 'beanery/tx';
import { RequestSignal } from 'beanery/web';
import { Inventory, type Item } from '../catalog/inventory';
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
    private readonly request: RequestSignal,
    private readonly events: ApplicationEventPublisher,
  ) {}

  @Observed
  @Transactional
  async place(items: readonly Item[], card?: string): Promise<Order> {
    const order = { id: randomUUID(), customer: this.user.name, items: await this.inventory.take(items) };
    await this.orders.add(order);
    // A client that has hung up would never learn of its order, and might send it again.
    if (this.request.aborted) throw new Refusal(499, 'The client hung up before the payment.');
    // Last, because a rollback cannot take back a charge to a card.
    await this.payments.charge({ customer: order.customer, cents: totalOf(order), card });
    this.events.publishEvent(new OrderPlaced(order));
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
