import { Repository } from 'beanery';
import { MemoryStore } from '../store.js';

export interface Customer {
  readonly id: string;
  readonly isBlocked: boolean;
}

@Repository()
export class Customers extends MemoryStore<Customer> {
  protected readonly rows = [
    { id: 'first', isBlocked: false },
    { id: 'second', isBlocked: true },
  ];
}
