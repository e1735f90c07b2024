import { Autowired, Component, EventListener, Value } from 'beanery';
import { OrderPlaced } from './order-placed';

@Component()
export class Receipts {
  @Autowired('money') money!: Intl.NumberFormat;
  @Value('${shop.name}') shop!: string;

  @EventListener
  print({ product, cents, reference }: OrderPlaced): void {
    console.log(`${this.shop}: ${product} for ${this.money.format(cents / 100)} (${reference})`);
  }
}
