import type { Class } from '@beanery/core';
import { attributesOf, classInfo, findUse, markers, ordering } from '@beanery/core/spi';
import { appendTo, reachableFrom, stronglyConnected } from '@beanery/support';
import type { Candidate, Registered } from './class-registrar';
import { isConditional } from './conditions';
import { beanMethodsOf } from './definitions';

export interface RoundHost {
  readonly allowsOverriding: boolean;
  /** Gives the class's beans, one for each module that has it, if their `@Bean` methods can be read in this round. */
  register(candidate: Candidate): Registered[] | undefined;
  addBeanMethods(owner: Registered): void;
}

/** Registers some classes in their order, and then their `@Bean` methods. */
export class Round {
  readonly #waiting: Set<Candidate>;
  /** The class whose conditions are being decided. */
  #deciding: Class | undefined = undefined;

  /** `owners` are beans already, and their `@Bean` methods have not been read. */
  constructor(
    candidates: readonly Candidate[],
    private owners: Registered[],
    private readonly host: RoundHost,
  ) {
    this.#waiting = new Set(candidates);
  }

  run(): void {
    for (const candidate of this.#waiting) {
      this.#deciding = candidate.type;
      this.#register(candidate);
    }
    this.#deciding = undefined;
    this.#addBeanMethods(this.owners.splice(0));
  }

  /**
   * Reads the `@Bean` methods of the classes so far, and of their imports, for a class's condition that looks at the
   * registry. Those of a class that imports it still come after it.
   */
  catchUp(): void {
    const deciding = this.#deciding;
    if (deciding === undefined) return;
    this.#deciding = undefined;
    const isEarlier = ({ type }: Registered): boolean => !reachableFrom([type], importsOf).has(deciding);
    const imports = this.owners.filter(isEarlier).flatMap(({ type }) => importsOf(type));
    const imported = reachableFrom(imports, importsOf);
    for (const candidate of imported.size > 0 ? this.#waiting : []) {
      if (imported.has(candidate.type) && !isConditional(classInfo(candidate.type).ownAnnotations))
        this.#register(candidate);
    }
    const earlier = this.owners.filter(isEarlier);
    this.owners = this.owners.filter((owner) => !isEarlier(owner));
    this.#addBeanMethods(earlier);
  }

  #register(candidate: Candidate): void {
    this.#waiting.delete(candidate);
    const owners = this.host.register(candidate);
    if (owners !== undefined) this.owners.push(...owners);
  }

  #addBeanMethods(owners: readonly Registered[]): void {
    const withMembers = owners.filter(({ type }) => classInfo(type).hasDecoratedMembers);
    const ordered = this.host.allowsOverriding ? withRivalsInOrder(withMembers) : withMembers;
    for (const owner of importsFirst(ordered)) this.host.addBeanMethods(owner);
  }
}

export function importsOf(type: Class): Class[] {
  return attributesOf(
    classInfo(type).declarers.flatMap((each) => classInfo(each).ownAnnotations),
    markers.import,
  ).flat();
}

/** As in Spring, a class's `@Bean` methods come after those that it imports, and so may override them. */
function importsFirst(owners: readonly Registered[]): Registered[] {
  const byType = new Map<Class, Registered[]>();
  for (const owner of owners) appendTo(byType, owner.type, owner);
  return stronglyConnected(byType.keys(), importsOf)
    .flat()
    .flatMap((type) => byType.get(type) ?? []);
}

/** Sorts the classes that define the same name by `@Order`, so that the last overrides. The others keep their places. */
function withRivalsInOrder(owners: readonly Registered[]): readonly Registered[] {
  const orderOf = ({ type }: Registered): number | undefined =>
    findUse(classInfo(type).annotations, markers.order)?.attributes;
  if (owners.every((owner) => orderOf(owner) === undefined)) return owners;
  const byName = new Map<string, Registered[]>();
  for (const owner of owners) for (const { name } of beanMethodsOf(owner.type)) appendTo(byName, name, owner);
  const rivals = new Set([...byName.values()].filter(({ length }) => length > 1).flat());
  const sorted = owners
    .filter((owner) => rivals.has(owner))
    .sort((left, right) => ordering.compare(orderOf(left), orderOf(right)));
  return owners.map((owner) => (rivals.has(owner) ? (sorted.shift() as Registered) : owner));
}
