// @lazy-part modules
import type { BeanDefinition, Class, Key, KeyReference, ProblemDraft } from '@beanery/core';
import {
  classInfo,
  createModuleTable,
  describeKey,
  findRecord,
  origins,
  type BeanModule,
  type Container,
  type ModuleTable,
} from '@beanery/core/spi';
import { appendTo, isClass } from '@beanery/support';
import { exportsOf, type Claim } from './claims';
import type { Candidate, ClassRegistrar } from './class-registrar';
import { depthOfScan } from './module-folders';

/** A module, or `undefined` for the application around all modules. */
export type Owner = BeanModule | undefined;

/** The context takes the beans of these names for its own. */
const RESERVED_NAMES = ['messageSource', 'conversionService', 'applicationEventMulticaster'];

export function createModuleReader(
  container: Container,
  claims: readonly Claim[],
  placed: Iterable<Class>,
): ModuleReader {
  return new ModuleReader(container, claims, placed);
}

/**
 * Decides which module a class belongs to. The module with the nearest scan that finds it has it. Failing that, each
 * module that imports it has a bean of its own. A class that is no module passes on what it scans or imports.
 */
export class ModuleReader {
  readonly table: ModuleTable;
  readonly #modules = new Map<Class, BeanModule>();
  readonly #classes = new Map<BeanModule, Class>();
  readonly #claimsOn = new Map<Class, Claim[]>();
  readonly #placed = new Map<Class, Owner[]>();
  readonly #admitted = new Set<Owner>([undefined]);
  /** The classes of the modules whose conditions are undecided, or have failed. */
  readonly #waiting = new Map<Owner, Candidate[]>();
  readonly #problems: ProblemDraft[] = [];
  #indexedClaims = 0;

  /** `claims` grows while the sources are read. `placed` were registered before the first module was met. */
  constructor(
    container: Container,
    private readonly claims: readonly Claim[],
    placed: Iterable<Class>,
  ) {
    this.table = createModuleTable(container.catalog, RESERVED_NAMES);
    for (const type of placed) this.#placed.set(type, [undefined]);
  }

  /** Gives the module that `type` declares, if it is one. */
  declaredBy(type: Class): BeanModule | undefined {
    let module = this.#modules.get(type);
    const exports = module === undefined ? exportsOf(type) : undefined;
    if (exports !== undefined) {
      const keys = exports.flatMap((reference) => this.#keyOf(reference, type));
      module = this.table.add(origins.simpleNameOf(type), keys);
      this.#modules.set(type, module);
      this.#classes.set(module, type);
    }
    return module;
  }

  ownersOf(type: Class | undefined): readonly Owner[] {
    for (; this.#indexedClaims < this.claims.length; this.#indexedClaims++) {
      const claim = this.claims[this.#indexedClaims];
      for (const claimed of claim.classes) appendTo(this.#claimsOn, claimed, claim);
    }
    const owners = this.#searchOwners(type, undefined);
    return owners.length > 0 ? owners : [undefined];
  }

  /** Gives a candidate for each owner that is yet to get a bean of the class. */
  place(candidate: Candidate): Candidate[] {
    const { type } = candidate;
    const declared = this.declaredBy(type);
    let placed = this.#placed.get(type) ?? [];
    const placements: Candidate[] = [];
    for (const module of this.ownersOf(type)) {
      if (placed.includes(module)) continue;
      if (declared === undefined && !this.#admitted.has(module)) {
        appendTo(this.#waiting, module, candidate);
        continue;
      }
      // A class has one public bean, however many modules export it.
      const isRepeat =
        placed.length > 0 && this.#isPublic(type, module) && placed.some((other) => this.#isPublic(type, other));
      this.#placed.set(type, (placed = placed.concat([module])));
      // A spread with more properties after it gives each object a shape of its own in V8, which slows every reader.
      if (!isRepeat) placements.push(Object.assign({}, candidate, { module, declaresModule: declared !== undefined }));
    }
    return placements;
  }

  /** Takes note of a class that XML or code has defined. */
  adopt(type: Class, definition: BeanDefinition): void {
    const declared = this.declaredBy(type);
    if (declared !== undefined) definition.membership = { module: declared, isPrivate: false };
    const module = definition.membership?.module;
    const by = module && this.#classes.get(module);
    if (by !== undefined && by !== type) appendTo(this.#claimsOn, type, { by, kind: 'import', classes: [type] });
  }

  /** Notes that `type` has become a bean. If it is a module, this gives the classes that have waited for that. */
  admit(type: Class): readonly Candidate[] {
    const module = this.declaredBy(type);
    if (module === undefined) return [];
    this.#admitted.add(module);
    const waiting = this.#waiting.get(module) ?? [];
    this.#waiting.delete(module);
    return waiting;
  }

  /** Whether `type` belongs only to modules that their conditions have not let in. */
  isHeldBack(type: Class): boolean {
    return this.declaredBy(type) === undefined && !this.ownersOf(type).some((owner) => this.#admitted.has(owner));
  }

  /** Once every condition is decided, records why the classes that are still waiting are no beans. */
  skipWaiting(registrar: ClassRegistrar): void {
    for (const [module, candidates] of this.#waiting) {
      const refusal = { reason: `its module ${module?.name} is left out`, remedy: undefined };
      for (const type of new Set(candidates.map(({ type }) => type))) registrar.skipClass(type, refusal);
    }
    this.#waiting.clear();
  }

  check(): ProblemDraft[] {
    const missing = [...this.#modules].flatMap(([type, module]) =>
      this.#admitted.has(module)
        ? this.table
            .missingExportsOf(module)
            .filter((key) => !this.#passesOn(module, key, new Set()))
            .map((key) => unknownExport(type, module, key))
        : [],
    );
    return [...this.#problems, ...missing];
  }

  #isPublic(type: Class, owner: Owner): boolean {
    return owner === undefined || this.table.offer(owner, undefined, classInfo(type).keys);
  }

  /** `route` holds the classes whose owners are being searched for, since imports and scans may form a circle. */
  #searchOwners(type: Class | undefined, route: Set<Class> | undefined): readonly Owner[] {
    if (type === undefined) return [undefined];
    const declared = this.declaredBy(type);
    if (declared !== undefined) return [declared];
    const claims = this.#claimsOn.get(type);
    if (claims === undefined) return [undefined];
    // Nearly every class of a module has a single claim, which the module itself makes.
    const sole = claims.length === 1 && claims[0].by !== undefined ? this.declaredBy(claims[0].by) : undefined;
    if (sole !== undefined) return [sole];
    if (route?.has(type)) return [];

    const visited = (route ?? new Set<Class>()).add(type);
    const owned = claims.map((claim) => ({ claim, owners: this.#searchOwners(claim.by, visited) }));
    const isGiven = claims.some(({ kind }) => kind === 'given');
    const scans = owned.filter(({ claim, owners }) => !isGiven && claim.kind === 'scan' && owners.some(Boolean));
    const depths = scans.map(({ claim }) => depthOfScan(claim));
    const deepest = Math.max(...depths);
    const nearest = scans.filter((_, index) => depths[index] === deepest);
    const imports = owned.filter(({ claim }) => claim.kind !== 'scan');
    const deciding = [nearest, imports, owned].find((found) => found.length > 0) ?? [];
    return [...new Set(deciding.flatMap(({ owners }) => owners))];
  }

  /** Whether `key` is a module that `module` brings in, or one of its exports. Those are public already. */
  #passesOn(module: BeanModule, key: Key, visited: Set<BeanModule>): boolean {
    visited.add(module);
    return [...this.#modules].some(([type, inner]) => {
      const isBroughtIn = this.#claimsOn.get(type)?.some(({ by }) => this.ownersOf(by).includes(module));
      if (!isBroughtIn || visited.has(inner)) return false;
      return key === type || inner.exports.includes(key) || this.#passesOn(inner, key, visited);
    });
  }

  #keyOf(reference: KeyReference, module: Class): Key[] {
    const key: unknown = typeof reference === 'function' && !isClass(reference) ? reference() : reference;
    if (typeof key === 'string' || isClass(key)) return [key];
    this.#problems.push({
      code: 'unknown-export',
      message: `An export of ${module.name} is ${key === undefined ? 'undefined, which an import cycle causes' : 'no class, token or name'}.`,
      location: findRecord(module)?.site?.location,
      fix: 'export a class, a token or a bean name; in an import cycle, () => Key.',
    });
    return [];
  }
}

function unknownExport(type: Class, { name }: BeanModule, key: Key): ProblemDraft {
  return {
    code: 'unknown-export',
    message: `The module ${name} exports ${describeKey(key)}, but has no such bean.`,
    location: findRecord(type)?.site?.location,
    fix: `add it to ${name} with a @Bean method, @Import or @ComponentScan, or take it out of the exports.`,
  };
}
