import { ConfigurationProperties, Duration, Typed } from 'beanery';
import { z } from 'zod';

@ConfigurationProperties(
  'payment',
  z.object({
    provider: z.enum(['card', 'invoice']),
    cardLatency: z.number().min(0).max(10_000),
    creditLimitCents: z.int().min(0).max(1_000_000_000),
  }),
)
export class PaymentSettings {
  provider!: string;
  @Typed(Duration) cardLatency!: number;
  creditLimitCents!: number;
}
