import { Controller, Implements } from 'beanery';
import type { Router } from 'express';
import { Routes } from '../web/routes';
import { ProductRepository } from './product-repository';

@Controller()
@Implements(Routes)
export class ProductController implements Routes {
  constructor(private readonly products: ProductRepository) {}

  addTo(router: Router): void {
    router.get('/products', async (_request, response) => response.json(await this.products.findAll()));
  }
}
