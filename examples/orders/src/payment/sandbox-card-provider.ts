import { setTimeout as sleep } from 'node:timers/promises';
import { ConditionalOnProperty, Implements, Service } from 'beanery';
import { ConcurrencyLimit } from 'beanery/resilience';
import { Refusal } from '../refusal';
import { PaymentProvider, type Payment } from './payment-provider';
import { PaymentSettings } from './payment-settings';

/** Behaves like a card processor's test mode: it moves no money, and takes every card but the one called "declined". */
@Service()
@Implements(PaymentProvider)
@ConditionalOnProperty('payment.provider', { havingValue: 'card' })
export class SandboxCardProvider implements PaymentProvider {
  constructor(private readonly settings: PaymentSettings) {}

  /** Processors refuse a merchant who sends too many requests at once. */
  @ConcurrencyLimit(20)
  async charge({ card }: Payment): Promise<void> {
    if (card === undefined) throw new Refusal(402, 'The order needs a "card".');
    await sleep(this.settings.cardLatency);
    if (card === 'declined') throw new Refusal(402, 'The card was declined.');
  }
}
