export class OrderPlaced {
  constructor(
    readonly product: string,
    readonly cents: number,
    readonly reference: string,
  ) {}
}
