import type { BeanScope } from '../../api/scopes';

/** The scopes that a container knows. */
export class ScopeRegistry {
  readonly names = new Set(['singleton', 'prototype', 'request', 'session']);
  /** Numbers the scoped beans. A family of containers shares it, as it shares open scopes. */
  places = { count: 0 };
  readonly #custom = new Map<string, BeanScope>();
  /** Remembering the last answer spares each request two hash lookups. */
  #lastOpenable: string | undefined = undefined;

  constructor(private readonly onChange: () => void) {}

  /** Without `scope`, the beans of that name live in an open scope, like those of a request. */
  register(name: string, scope: BeanScope | undefined): void {
    this.names.add(name);
    if (scope !== undefined) this.#custom.set(name, scope);
    this.#lastOpenable = undefined;
    this.onChange();
  }

  inherit(parent: ScopeRegistry): void {
    this.places = parent.places;
    for (const name of parent.names) this.register(name, parent.custom(name));
  }

  custom(name: string): BeanScope | undefined {
    return this.#custom.get(name);
  }

  /** Whether the beans of this scope live in a scope that `openScope` opens. */
  isOpenable(name: string): boolean {
    if (name === this.#lastOpenable) return true;
    const isOpenable = name !== 'prototype' && name !== 'singleton' && this.names.has(name) && !this.#custom.has(name);
    if (isOpenable) this.#lastOpenable = name;
    return isOpenable;
  }
}
