import { token } from 'beanery';

export interface Payment {
  readonly customer: string;
  readonly cents: number;
  /** A token that stands for a card. */
  readonly card?: string;
}

/** The property `payment.provider` chooses one. */
export interface PaymentProvider {
  /** Rejects with a `Refusal` if the customer cannot pay. */
  charge(payment: Payment): Promise<void>;
}
export const PaymentProvider = token<PaymentProvider>('PaymentProvider');
