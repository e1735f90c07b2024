/** A named set of properties. Implement it to add a vault or a database, and add it to `getPropertySources()`. */
export interface PropertySource {
  readonly name: string;
  /** `undefined` or `null` when the source has no such key. */
  getProperty(key: string): unknown;
  /** Without it, the source gives no lists or maps, and is asked for a key as spelled and in kebab case. */
  getPropertyNames?(): Iterable<string>;
  /** Where the value came from, for messages. Default: the source's name. */
  getOrigin?(key: string): string | undefined;
  /** `true` leaves any `${...}` in its values as it is. */
  readonly literal?: boolean;
}
