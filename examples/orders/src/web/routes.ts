import { token } from 'beanery';
import type { Router } from 'express';

/** A controller. The server finds them all. */
export interface Routes {
  addTo(router: Router): void;
}
export const Routes = token<Routes>('Routes');
