import { dirname, isAbsolute, join } from 'node:path';
import type { Resource } from '@beanery/context';
import { hasWildcards } from '@beanery/context/spi';
import type { ProblemDraft, SourcePlace } from '@beanery/core';
import { exceptionFor, problemsOf } from '@beanery/core/spi';
import { settle, type Procedure } from '@beanery/support';
import { suggest } from '../document/check';
import type { Element } from '../document/element';
import { LIMITS } from '../document/limits';
import { locatedAt } from '../document/places';
import { BUILT_IN_NAMESPACES } from '../document/prefixes';
import { readDocument } from '../document/read-document';
import { BeansReader, type LoadContext } from './beans-reader';
import type { DefinitionTarget } from '../read/target';

// A Windows drive letter also counts as a scheme.
const HAS_SCHEME = /^[a-z][a-z\d+.*-]*:/i;

/** Unwinds the reading when going on would be pointless. */
class Abandoned extends Error {}

/** Reads files and all that they import into `target`, and throws their problems together. */
export function loadFiles(target: DefinitionTarget, locations: readonly (string | Resource)[]): Procedure<void> {
  return new Loader(target).load(locations);
}

class Loader implements LoadContext {
  readonly #problems: ProblemDraft[] = [];
  /** The files being read, outermost first. */
  readonly #chain: Resource[] = [];
  readonly #reads = new Map<string, number>();

  constructor(readonly target: DefinitionTarget) {}

  get problemCount(): number {
    return this.#problems.length;
  }

  *load(locations: readonly (string | Resource)[]): Procedure<void> {
    const { caller } = this.target.options;
    try {
      for (const location of locations) {
        for (const resource of this.#attempt(() => this.#find(location), caller) ?? []) {
          yield* this.#read(resource, caller);
        }
      }
      yield* this.#runConfigurers();
      for (const step of this.target.lastSteps) this.#attempt(step, caller);
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
    }
    if (this.#problems.length > 0) throw exceptionFor(this.#problems);
  }

  report(error: unknown, place: SourcePlace): void {
    this.#problems.push(...problemsOf(locatedAt(place, error)));
    if (this.#problems.length >= LIMITS.problems) throw new Abandoned();
  }

  *importFrom(importer: Resource, location: string, element: Element): Procedure<void> {
    const pattern = this.target.resolve(location);
    const isOther = (resource: Resource): boolean => !hasWildcards(pattern) || !isSame(resource, importer);
    for (const resource of this.#imported(importer, pattern).filter(isOther)) {
      const start = this.#chain.findIndex((open) => isSame(open, resource));
      if (start >= 0) {
        const message = `The imports form a circle: ${[...this.#chain.slice(start), resource].join(' -> ')}.`;
        throw element.error(
          message,
          'remove one of them: beans see each other across files.',
          undefined,
          'import-cycle',
        );
      }
      yield* this.#read(resource, element);
    }
  }

  *#runConfigurers(): Procedure<void> {
    for (const { edit } of this.target.configurers.toSorted((left, right) => left.order - right.order)) {
      try {
        yield* settle(edit(), 'Reading properties');
      } catch (error) {
        this.report(error, this.target.options.caller);
      }
    }
  }

  #attempt<T>(action: () => T, place: SourcePlace): T | undefined {
    try {
      return action();
    } catch (error) {
      this.report(error, place);
      return undefined;
    }
  }

  #find(location: string | Resource): readonly Resource[] {
    if (typeof location !== 'string') return [location];
    const { resourceLoader, caller } = this.target.options;
    const found = resourceLoader.getResources(this.target.resolve(location), caller.file);
    if (found.length > 0 || location.startsWith('classpath*:')) return found;
    const fix = "correct the pattern, or start it with 'classpath*:' if there need be no file.";
    throw exceptionFor({ code: 'missing-resource', message: `No file matches ${location}.`, fix });
  }

  /** As in Spring, a path starts from the importing file, even with a leading slash. */
  #imported(importer: Resource, location: string): readonly Resource[] {
    const { resourceLoader } = this.target.options;
    if (HAS_SCHEME.test(location)) return resourceLoader.getResources(location);
    const file = importer.getFile();
    if (file === undefined) return [importer.createRelative(location)];
    const path = location.replaceAll('\\', '/');
    const beside = resourceLoader.getResources(join(dirname(file), path));
    if (beside.some((resource) => resource.exists())) return beside;
    if (isAbsolute(path)) return resourceLoader.getResources(path);
    // On the class path, the same folder of another root counts as the file's own.
    return hasWildcards(path) || path.startsWith('../') ? beside : [importer.createRelative(path)];
  }

  *#read(resource: Resource, askedAt: SourcePlace): Procedure<void> {
    this.#count(resource, askedAt);
    this.#chain.push(resource);
    try {
      const root = yield* readDocument(resource, this.target.host.canWait);
      if (root.kind !== 'beans') throw wrongRoot(root);
      yield* new BeansReader(this, resource, root).read();
    } catch (error) {
      this.report(error, askedAt);
    } finally {
      this.#chain.pop();
    }
  }

  #count(resource: Resource, askedAt: SourcePlace): void {
    const { href } = resource.getURL();
    const reads = (this.#reads.get(href) ?? 0) + 1;
    this.#reads.set(href, reads);
    if (this.#chain.length < LIMITS.levels && reads <= LIMITS.readsOfOneFile) return;
    this.#problems.push({
      code: 'limit-exceeded',
      message:
        reads > LIMITS.readsOfOneFile
          ? `${resource} is imported more than ${LIMITS.readsOfOneFile} times.`
          : `Imports are nested more than ${LIMITS.levels} deep.`,
      location: askedAt.location,
      fix: 'import each file once, from the main file.',
    });
    throw new Abandoned();
  }
}

function isSame(left: Resource, right: Resource): boolean {
  return left.getURL().href === right.getURL().href;
}

function wrongRoot(root: Element): Error {
  if (root.localName === 'beans') {
    const fix = `write xmlns="${BUILT_IN_NAMESPACES.get('beans')}", or leave it out.`;
    return root.error(`<beans> is in the namespace ${root.namespaceURI}.`, fix, undefined, 'unknown-namespace');
  }
  const fix = suggest(root.localName, ['beans'], (name) => `<${name}>`);
  return root.error(`A bean file cannot start with <${root.name}>.`, fix, undefined, 'unknown-element');
}
