import { ConfigurationProperties } from 'beanery';

/** A field that has neither a default nor a "?" must be set, or the application does not start. */
@ConfigurationProperties('checkout')
export class CheckoutSettings {
  currency!: 'EUR' | 'CHF';
  mostItems!: number;
}
