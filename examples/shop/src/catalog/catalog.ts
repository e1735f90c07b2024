import { setTimeout as sleep } from 'node:timers/promises';
import { PostConstruct, PreDestroy, Repository } from 'beanery';

@Repository()
export class Catalog {
  readonly #cents = new Map<string, number>();

  /** Stands for a database connection. Beans that need the catalog wait for it. */
  @PostConstruct
  async open(): Promise<void> {
    await sleep(10);
    this.#cents.set('espresso beans', 1250).set('grinder', 8900);
    console.log(`catalog: opened with ${this.#cents.size} products`);
  }

  priceOf(product: string): number {
    const cents = this.#cents.get(product);
    if (cents === undefined) throw new Error(`There is no ${product}.`);
    return cents;
  }

  @PreDestroy
  close(): void {
    console.log('catalog: closed');
  }
}
