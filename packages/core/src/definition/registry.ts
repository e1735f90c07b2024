import { hasMethod } from '@beanery/support';
import type { BeanDefinition, SourcePlace } from '../api/bean-definition';
import type { Class } from '../api/keys';
import { wrongArgument } from '../diagnostics/arguments';
import { exceptionFor } from '../diagnostics/exceptions';

/** A bean that a condition kept out, remembered to explain why it is missing. */
export interface SkippedBean {
  readonly name: string;
  readonly keys: readonly Class[];
  readonly source: SourcePlace | undefined;
  readonly reason: string;
  /** What would let it in, as a clause: `activate "prod"`. */
  readonly remedy: string | undefined;
}

export interface RegistryObserver {
  added(name: string, definition: BeanDefinition): void;
  /** Called for a new alias. */
  aliased(): void;
  /** Called when something has been removed, replaced or renamed. */
  changed(): void;
  isLive(name: string): boolean;
  /** Registered singletons have no definition, but share the names. */
  hasObject(name: string): boolean;
}

/** Stands for the list of a default name that only its own bean has been offered, as nearly all are. */
const SOLE: string[] = [];

/** Keeps the names of different modules apart. */
export interface NamePolicy {
  /** Gives the name to register a new definition under. */
  nameFor(name: string, definition: BeanDefinition): string;
  /** Returns true if the alias is one of a private bean, which only its module gets to know. */
  keepsAlias(name: string, alias: string): boolean;
}

/** Definitions by name, in registration order, and their aliases. */
export class Registry {
  /** Unset, it is off for code and on for XML. */
  allowOverriding: boolean | undefined = undefined;
  namePolicy: NamePolicy | undefined = undefined;
  readonly skipped: SkippedBean[] = [];
  readonly #observer: RegistryObserver;
  #definitions = new Map<string, BeanDefinition>();
  readonly #aliases = new Map<string, string>();
  readonly #aliasesByName = new Map<string, Set<string>>();
  /** Lists, for each default name, the beans that were offered it. */
  readonly #namesakes = new Map<string, string[]>();

  constructor(observer: RegistryObserver) {
    this.#observer = observer;
  }

  get definitions(): ReadonlyMap<string, BeanDefinition> {
    return this.#definitions;
  }

  get aliasCount(): number {
    return this.#aliases.size;
  }

  /** Returns the name given, which differs from `name` only for a private bean. */
  register(name: string, definition: BeanDefinition, allowOverriding = this.allowOverriding === true): string {
    if (!hasMethod(definition, 'getScope')) {
      throw wrongArgument(
        'registerBeanDefinition',
        definition,
        "a GenericBeanDefinition, or a builder's getBeanDefinition()",
      );
    }
    assertName(name, definition.source);
    const given = this.namePolicy?.nameFor(name, definition) ?? name;
    this.#add(given, definition, allowOverriding);
    return given;
  }

  #add(name: string, definition: BeanDefinition, allowOverriding: boolean): void {
    if (this.#observer.hasObject(name)) throw this.taken(name, definition.source);
    const existing = this.#definitions.get(name);
    const isOwnFactory = definition.factoryBeanName === name;
    if (existing && this.#namesakes.has(name) && (isOwnFactory || !allowOverriding) && !this.#observer.isLive(name)) {
      // An explicit name beats a default one, whose bean moves to a numbered name.
      const renamed = this.#numbered(name, 1);
      this.rename(name, renamed);
      if (isOwnFactory) definition.factoryBeanName = renamed;
    } else if (existing || this.#aliases.has(name)) {
      if (!allowOverriding) throw this.taken(name, definition.source);
      this.#removeAlias(name);
      this.#namesakes.delete(name);
      this.#observer.changed();
    }
    this.#definitions.set(name, definition);
    this.#observer.added(name, definition);
  }

  /** Registers under a name that the user did not choose, so a clash is no error. Returns the name given. */
  registerWithDefaultName(wanted: string, definition: BeanDefinition): string {
    const name = this.namePolicy?.nameFor(wanted, definition) ?? wanted;
    const namesakes = this.#namesakes.get(name);
    const given = this.unusedName(name);
    assertName(given, definition.source);
    this.#add(given, definition, false);
    if (namesakes === SOLE) this.#namesakes.set(name, [name, given]);
    else if (namesakes !== undefined) namesakes.push(given);
    else if (given === name || name === '') this.#namesakes.set(name, given === name ? SOLE : [given]);
    return given;
  }

  /** Gives the beans that share the default name `name`, if there are several. */
  namesakesOf(name: string): readonly string[] | undefined {
    const namesakes = this.#namesakes.get(name);
    return namesakes !== undefined && namesakes.length > 1 ? namesakes : undefined;
  }

  /** Gives `name`, with a number if it is taken. */
  unusedName(name: string): string {
    return name === '' || this.isNameInUse(name) ? this.#numbered(name, this.#namesakes.get(name)?.length || 1) : name;
  }

  /** The definition keeps its place, and stays the factory of the beans that it makes. */
  rename(name: string, newName: string): void {
    this.#definitions = new Map([...this.#definitions].map(([key, value]) => [key === name ? newName : key, value]));
    for (const definition of this.#definitions.values()) {
      if (definition.factoryBeanName === name) definition.factoryBeanName = newName;
    }
    this.#namesakes.delete(name);
    this.#observer.changed();
  }

  remove(name: string): void {
    this.#definitions.delete(name);
    this.#namesakes.delete(name);
    this.#observer.changed();
  }

  isNameInUse(name: string): boolean {
    return this.#definitions.has(name) || this.#aliases.has(name) || this.#observer.hasObject(name);
  }

  registerAlias(name: string, alias: string, allowOverriding = this.allowOverriding === true): void {
    assertName(alias, undefined);
    if (alias === name || this.namePolicy?.keepsAlias(name, alias) || this.#aliases.get(alias) === name) return;
    if (this.#aliases.has(alias) ? !allowOverriding : this.isNameInUse(alias)) throw this.taken(alias);
    for (let step: string | undefined = name; step !== undefined; step = this.#aliases.get(step)) {
      if (step !== alias) continue;
      throw exceptionFor({
        code: 'bad-definition',
        message: `'${alias}' cannot be an alias of '${name}', which is itself an alias of '${alias}'.`,
        fix: 'remove one of the two aliases.',
      });
    }
    const isRedirected = this.#aliases.has(alias);
    this.#removeAlias(alias);
    this.#aliases.set(alias, name);
    this.#aliasesByName.set(name, (this.#aliasesByName.get(name) ?? new Set<string>()).add(alias));
    if (isRedirected) this.#observer.changed();
    else this.#observer.aliased();
  }

  removeAlias(alias: string): void {
    if (!this.#aliases.has(alias)) {
      const fix = 'pass a name that getAliases lists; removeBeanDefinition removes a bean.';
      throw exceptionFor({ code: 'missing-bean', message: `There is no alias '${alias}'.`, fix });
    }
    this.#removeAlias(alias);
    this.#observer.changed();
  }

  canonicalName(name: string): string {
    let canonical = name;
    for (let next = this.#aliases.get(name); next !== undefined; next = this.#aliases.get(next)) canonical = next;
    return canonical;
  }

  /** Gives every alias that leads to `name`, through other aliases too. */
  aliasesOf(name: string): string[] {
    const names = [name];
    for (const known of names) for (const alias of this.#aliasesByName.get(known) ?? []) names.push(alias);
    return names.slice(1);
  }

  get names(): string[] {
    return [...this.#definitions.keys(), ...this.#aliases.keys()];
  }

  #removeAlias(alias: string): void {
    const name = this.#aliases.get(alias);
    if (name !== undefined) this.#aliasesByName.get(name)?.delete(alias);
    this.#aliases.delete(alias);
  }

  #numbered(name: string, taken: number): string {
    let number = taken + 1;
    while (this.isNameInUse(`${name}#${number}`)) number++;
    return `${name}#${number}`;
  }

  taken(name: string, source?: SourcePlace): Error {
    const holder = this.canonicalName(name);
    const location = this.#definitions.get(holder)?.source?.location;
    return exceptionFor({
      code: 'duplicate-name',
      message: `The name '${name}' is given twice.`,
      bean: name,
      location: source?.location,
      nearMisses: [{ name: holder, location, note: holder === name ? 'has it already' : 'has it as an alias' }],
      fix: this.#observer.hasObject(holder)
        ? 'rename one of the two; a registered singleton is never overridden.'
        : 'rename one of the two, or set allowBeanDefinitionOverriding to let the later definition win.',
    });
  }
}

export function assertName(name: unknown, source: SourcePlace | undefined): void {
  if (typeof name === 'string' && name.trim() !== '' && !name.startsWith('&')) return;
  throw exceptionFor({
    code: 'bad-definition',
    message: `${typeof name === 'string' ? `'${name}'` : `A value of type ${typeof name}`} cannot be a bean name.`,
    location: source?.location,
    fix: 'use a text that is not blank and does not start with "&".',
  });
}
