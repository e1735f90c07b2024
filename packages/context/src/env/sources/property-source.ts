/** A named set of properties. Implement it to add a vault or a database, and add it to `getPropertySources()`. */
export interface PropertySource {
  readonly name: string;
  /** Gives `undefined` or `null` when the source has no such key. */
  getProperty(key: string): unknown;
  /** Without it, the source gives no lists or maps, and is asked for a key as spelled and in kebab case. */
  getPropertyNames?(): Iterable<string>;
  /** Tells messages where the value came from. Without this method they use the source's name. */
  getOrigin?(key: string): string | undefined;
  /** `true` leaves any `${...}` in its values as it is. */
  readonly literal?: boolean;
}
