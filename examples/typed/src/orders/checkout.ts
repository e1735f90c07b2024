import { Autowired, Service, Value, type ApplicationEventPublisher } from 'beanery';
import type { Product } from '../catalog/products.js';
import type { Store } from '../store.js';
import { OrderPlaced, type Order } from './order.js';
import type { Rule } from './rules.js';
import type { CheckoutSettings } from './settings.js';

/** No bean implements this, so the checkout does without. */
export interface Discount {
  apply(cents: number): number;
}

@Service()
export class Checkout {
  @Value('${checkout.shipping-cents:300}') private shippingCents!: number;
  @Autowired() private events!: ApplicationEventPublisher;

  constructor(
    private readonly products: Store<Product>,
    private readonly rules: Rule[],
    private readonly settings: CheckoutSettings,
    private readonly discount?: Discount,
  ) {}

  async place(order: Order): Promise<string> {
    for (const rule of this.rules) {
      const objection = await rule.objection(order);
      if (objection !== undefined) return `Refused: ${objection}`;
    }
    const product = await this.products.find(order.product);
    if (product === undefined) return 'Refused: no such product';
    const cents = product.cents * order.items + this.shippingCents;
    this.events.publishEvent(new OrderPlaced(order));
    return `Charged ${(this.discount?.apply(cents) ?? cents) / 100} ${this.settings.currency}`;
  }
}
