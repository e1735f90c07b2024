import { Aspect, Bean, Before, Configuration, EventListener, Service, type JoinPoint } from 'beanery';
import type { OrderPlaced } from './orders/order.js';

export class Journal {
  readonly lines: string[] = [];
}

@Configuration()
export class JournalConfig {
  /** The bean's type is the awaited result, although nothing here names it. */
  @Bean()
  async journal() {
    return new Journal();
  }
}

@Service()
export class Receipts {
  constructor(private readonly journal: Journal) {}

  @EventListener()
  send({ order }: OrderPlaced): void {
    this.journal.lines.push(`  receipt for ${order.customer}`);
  }
}

@Aspect()
export class RuleTrace {
  constructor(private readonly journal: Journal) {}

  /** Rule and Order are plain interfaces. */
  @Before('execution(* Rule.*(Order))')
  trace({ beanName }: JoinPoint): void {
    this.journal.lines.push(`  asked ${beanName}`);
  }
}
