import { Implements, Service } from 'beanery';
import { Gateway } from './gateway';

@Service()
@Implements(Gateway)
export class InvoiceGateway implements Gateway {
  readonly method = 'invoice';

  async charge(cents: number): Promise<string> {
    return `invoice-${cents}`;
  }
}
