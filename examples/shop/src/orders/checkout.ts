import { ApplicationEventPublisher, Autowired, listOf, PreDestroy, Service, Value } from 'beanery';
import { Catalog } from '../catalog/catalog';
import { Gateway } from '../payment/gateway';
import { OrderPlaced } from './order-placed';

@Service()
export class Checkout {
  @Autowired(listOf(Gateway)) gateways!: Gateway[];
  @Value('${shop.discount-percent:0}') discountPercent!: number;

  constructor(
    private readonly catalog: Catalog,
    private readonly events: ApplicationEventPublisher,
  ) {}

  async buy(product: string, method: string): Promise<void> {
    const gateway = this.gateways.find((each) => each.method === method);
    if (gateway === undefined) throw new Error(`We do not take ${method}.`);
    const cents = Math.round((this.catalog.priceOf(product) * (100 - this.discountPercent)) / 100);
    this.events.publishEvent(new OrderPlaced(product, cents, await gateway.charge(cents)));
  }

  @PreDestroy
  close(): void {
    console.log('checkout: closed');
  }
}
