import type { PricedItem } from '../catalog/inventory';

export interface Order {
  readonly id: string;
  readonly customer: string;
  readonly items: readonly PricedItem[];
}

export function totalOf({ items }: Order): number {
  return items.reduce((total, { quantity, cents }) => total + quantity * cents, 0);
}

/** Published inside the order's transaction. Its listener waits for the commit. */
export class OrderPlaced {
  constructor(readonly order: Order) {}
}
