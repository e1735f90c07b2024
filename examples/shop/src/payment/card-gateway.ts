import { Implements, Service } from 'beanery';
import { Retried } from '../aspects/retry';
import { Gateway } from './gateway';

@Service()
@Implements(Gateway)
export class CardGateway implements Gateway {
  readonly method = 'card';
  #calls = 0;

  /** Times out on the first call, to give the retry aspect something to do. */
  @Retried
  async charge(cents: number): Promise<string> {
    if (++this.#calls === 1) throw new Error('the bank timed out');
    return `card-${cents}`;
  }
}
