import { Service } from 'beanery';
import { Transactional } from 'beanery/tx';
import { Refusal } from '../refusal';
import { ProductRepository } from './product-repository';

export interface Item {
  readonly sku: string;
  readonly quantity: number;
}

export interface PricedItem extends Item {
  /** Of one. */
  readonly cents: number;
}

@Service()
export class Inventory {
  constructor(private readonly products: ProductRepository) {}

  /** Takes all of the items out of stock, or none. */
  @Transactional
  async take(items: readonly Item[]): Promise<PricedItem[]> {
    const taken: PricedItem[] = [];
    // Always in one order, so that two transactions cannot each hold a lock that the other waits for.
    for (const { sku, quantity } of [...items].sort((left, right) => (left.sku < right.sku ? -1 : 1))) {
      const product = await this.products.lock(sku);
      if (product === undefined) throw new Refusal(422, `There is no product "${sku}".`);
      if (product.stock < quantity) throw new Refusal(409, `"${sku}" has ${product.stock} in stock, not ${quantity}.`);
      await this.products.reduceStock(sku, quantity);
      taken.push({ sku, quantity, cents: product.cents });
    }
    return taken;
  }
}
