import { Repository } from 'beanery';

/** Found by the scan. */
@Repository()
export class Catalog {
  readonly #onShelf = new Set(['Dune', 'Emma']);

  take(title: string): boolean {
    return this.#onShelf.delete(title);
  }
}
