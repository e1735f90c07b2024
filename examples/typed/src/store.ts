export interface Store<T> {
  find(id: string): Promise<T | undefined>;
}

/** Each subclass answers to the Store of its own kind of row. */
export abstract class MemoryStore<Row extends { readonly id: string }> implements Store<Row> {
  protected abstract readonly rows: readonly Row[];

  async find(id: string): Promise<Row | undefined> {
    return this.rows.find((row) => row.id === id);
  }
}
