import { Component, EventListener } from 'beanery';
import { OrderPlaced, totalOf } from './order';

@Component()
export class Receipts {
  @EventListener
  print({ order }: OrderPlaced): void {
    console.log(`Order ${order.id}: ${totalOf(order)} cents from ${order.customer}`);
  }
}
