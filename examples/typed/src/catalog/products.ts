import { Repository } from 'beanery';
import { MemoryStore } from '../store.js';

export interface Product {
  readonly id: string;
  readonly cents: number;
}

@Repository()
export class Products extends MemoryStore<Product> {
  protected readonly rows = [{ id: 'tea', cents: 450 }];
}
