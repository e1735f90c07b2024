export interface Order {
  readonly customer: string;
  readonly product: string;
  readonly items: number;
}

export class OrderPlaced {
  constructor(readonly order: Order) {}
}
