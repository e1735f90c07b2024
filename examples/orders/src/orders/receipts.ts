import { Component } from 'beanery';
import { TransactionalEventListener } from 'beanery/tx';
import { OrderPlaced, totalOf } from './order';

@Component()
export class Receipts {
  @TransactionalEventListener
  print({ order }: OrderPlaced): void {
    console.log(`Order ${order.id}: ${totalOf(order)} cents from ${order.customer}`);
  }
}
