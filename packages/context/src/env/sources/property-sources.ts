import { exceptionFor } from '@beanery/core/spi';
import { hasMethod } from '@beanery/support';
import type { Layer } from './layer';
import type { PropertySource } from './property-source';
import { asLayer } from './standard-sources';

export function assertPropertySource(source: unknown, subject = 'A property source'): asserts source is PropertySource {
  if (hasMethod(source, 'getProperty') && typeof (source as Partial<PropertySource>).name === 'string') return;
  throw exceptionFor({
    code: 'bad-property-source',
    message: `${subject} needs a name and a getProperty method.`,
    fix: 'wrap plain properties: new MapPropertySource(name, properties).',
  });
}

/** Several layers that keep one place in the order, strongest first. */
export class LayerGroup implements PropertySource {
  layers: readonly Layer[] = [];

  constructor(readonly name: string) {}

  getProperty(key: string): unknown {
    return this.layers.find((layer) => layer.find(key) !== undefined)?.getProperty(key);
  }

  getPropertyNames(): string[] {
    return [...new Set(this.layers.flatMap((layer) => layer.getPropertyNames()))];
  }
}

/**
 * An environment's sources, strongest first. It starts with `properties`, `args`, `env`, any `propertySources`, and `files`.
 * Adding a source removes any other of its name.
 */
export class MutablePropertySources implements Iterable<PropertySource> {
  readonly #entries: { readonly source: PropertySource; readonly part: Layer | LayerGroup }[] = [];

  get size(): number {
    return this.#entries.length;
  }

  [Symbol.iterator](): Iterator<PropertySource> {
    return this.#entries.map((entry) => entry.source).values();
  }

  contains(name: string): boolean {
    return this.get(name) !== undefined;
  }

  get(name: string): PropertySource | undefined {
    return this.#entries.find((entry) => entry.source.name === name)?.source;
  }

  addFirst(source: PropertySource): void {
    this.#insert(source, 0);
  }

  addLast(source: PropertySource): void {
    this.#insert(source, this.size);
  }

  addBefore(name: string, source: PropertySource): void {
    this.#insert(source, this.#positionOf(name));
  }

  addAfter(name: string, source: PropertySource): void {
    this.#insert(source, this.#positionOf(name) + 1);
  }

  replace(name: string, source: PropertySource): void {
    this.addBefore(name, source);
    if (source.name !== name) this.remove(name);
  }

  remove(name: string): PropertySource | undefined {
    return this.contains(name) ? this.#entries.splice(this.#positionOf(name), 1)[0].source : undefined;
  }

  /** @internal */
  layers(): Layer[] {
    // Runs for every lookup, and `flatMap` is several times slower.
    return ([] as Layer[]).concat(
      ...this.#entries.map(({ part }) => (part instanceof LayerGroup ? part.layers : part)),
    );
  }

  #insert(source: PropertySource, position: number): void {
    assertPropertySource(source);
    const namesake = this.#entries.find((entry) => entry.source.name === source.name);
    this.#entries.splice(position, 0, { source, part: source instanceof LayerGroup ? source : asLayer(source) });
    if (namesake !== undefined) this.#entries.splice(this.#entries.indexOf(namesake), 1);
  }

  #positionOf(name: string): number {
    const position = this.#entries.findIndex((entry) => entry.source.name === name);
    if (position >= 0) return position;
    throw exceptionFor({
      code: 'bad-property-source',
      message: `There is no property source named "${name}".`,
      fix: `use one of: ${this.#entries.map((entry) => entry.source.name).join(', ')}.`,
    });
  }
}
