import { Component } from 'beanery';
import { Scheduled } from 'beanery/scheduling';
import { ProductRepository } from './product-repository';

@Component()
export class StockReport {
  constructor(private readonly products: ProductRepository) {}

  @Scheduled({ cron: '${catalog.report-cron}' })
  async printSoldOut(): Promise<void> {
    for (const { sku, stock } of await this.products.findAll()) if (stock === 0) console.log(`Sold out: ${sku}`);
  }
}
