import { Controller, Implements } from 'beanery';
import type { Router } from 'express';
import { z } from 'zod';
import { Refusal } from '../refusal';
import { CurrentUser } from '../web/current-user';
import { Routes } from '../web/routes';
import { totalOf, type Order } from './order';
import { OrderService } from './order-service';

const Name = z.string().regex(/^[\w-]{1,64}$/, 'must be 1 to 64 letters, digits, "_" or "-"');

const NewOrder = z.strictObject({
  items: z
    .array(z.strictObject({ sku: Name, quantity: z.int().min(1).max(100) }))
    .min(1)
    .max(50)
    .refine((items) => new Set(items.map(({ sku }) => sku)).size === items.length, 'must name each product once'),
  card: Name.optional(),
});

const OrderPath = z.object({ id: z.uuid() });

@Controller()
@Implements(Routes)
export class OrderController implements Routes {
  constructor(
    private readonly orders: OrderService,
    private readonly user: CurrentUser,
  ) {}

  addTo(router: Router): void {
    router.use('/orders', (_request, _response, next) => {
      this.user.assertKnown();
      next();
    });
    router.post('/orders', async (request, response) => {
      if (request.body === undefined) throw new Refusal(415, 'Send the order as application/json.');
      const { items, card } = NewOrder.parse(request.body);
      const order = await this.orders.place(items, card);
      response.status(201).location(`/orders/${order.id}`).json(viewOf(order));
    });
    router.get('/orders', async (_request, response) => response.json((await this.orders.latest()).map(viewOf)));
    router.get('/orders/:id', async (request, response) =>
      response.json(viewOf(await this.orders.get(OrderPath.parse(request.params).id))),
    );
  }
}

function viewOf(order: Order): object {
  return { ...order, totalCents: totalOf(order) };
}
