import { Service } from 'beanery';
import type { Customer } from '../catalog/customers.js';
import type { Store } from '../store.js';
import type { Order } from './order.js';
import type { CheckoutSettings } from './settings.js';

export interface Rule {
  /** Gives the reason to refuse the order, if there is one. */
  objection(order: Order): Promise<string | undefined>;
}

@Service()
export class ItemLimit implements Rule {
  constructor(private readonly settings: CheckoutSettings) {}

  async objection({ items }: Order): Promise<string | undefined> {
    return items > this.settings.mostItems ? `more than ${this.settings.mostItems} items` : undefined;
  }
}

@Service()
export class GoodStanding implements Rule {
  constructor(private readonly customers: Store<Customer>) {}

  async objection({ customer }: Order): Promise<string | undefined> {
    return (await this.customers.find(customer))?.isBlocked ? 'the customer is blocked' : undefined;
  }
}
