import { ConditionalOnProperty, Implements, Service } from 'beanery';
import { Transactional } from 'beanery/tx';
import { Refusal } from '../refusal';
import { AccountRepository } from './account-repository';
import { PaymentProvider, type Payment } from './payment-provider';
import { PaymentSettings } from './payment-settings';

/** Puts the amount on the customer's account, up to a limit. */
@Service()
@Implements(PaymentProvider)
@ConditionalOnProperty('payment.provider', { havingValue: 'invoice' })
export class InvoiceProvider implements PaymentProvider {
  constructor(
    private readonly accounts: AccountRepository,
    private readonly settings: PaymentSettings,
  ) {}

  @Transactional
  async charge({ customer, cents }: Payment): Promise<void> {
    const excess = (await this.accounts.addDebt(customer, cents)) - this.settings.creditLimitCents;
    if (excess > 0) throw new Refusal(402, `The order is ${excess} cents over your credit limit.`);
  }
}
