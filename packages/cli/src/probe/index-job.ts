import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  COMPONENT_SCAN,
  createModuleLoader,
  divertRefreshes,
  exportedClasses,
  type ModuleLoader,
  isInstalled,
  PACKAGE_PREFIX,
  scanClasses,
  scanTargetOf,
  sourceFilesAt,
  type SourceFile,
} from '@beanery/context/spi';
import type { Class, ProblemDraft } from '@beanery/core';
import {
  attributesOf,
  classInfo,
  exceptionFor,
  findRecord,
  findUse,
  isBuiltInAnnotation,
  markers,
  origins,
  type Named,
} from '@beanery/core/spi';
import { runAsync, type Procedure } from '@beanery/support';
import { namesIndex, type Exported, type IndexContent, type StarterScan } from '@beanery/indexer';
import { answer } from './answer';
import type { Answers, IndexRequest, StartersRequest, StarterUse } from './protocol';
import { startingFile } from './starting-file';

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.[^'"\n]*)['"]/g;

export async function indexOf(request: IndexRequest): Promise<Answers['index']> {
  divertRefreshes(() => answer({ entryFile: startingFile() ?? request.source.path }));
  return { content: await runAsync(new Indexer(request).index()) };
}

export async function startersOf({ source, out, uses }: StartersRequest): Promise<Answers['starters']> {
  return { starters: await runAsync(new Indexer({ source, out, entryFiles: [] }).indexStarters(uses)) };
}

/** Runs every scan that the application could run. Conditions are left to the context, so one index serves all profiles. */
class Indexer {
  readonly #loader: ModuleLoader;
  /** Classes are added to this set while it is being walked. */
  readonly #reached = new Set<Named>();
  readonly #listed = new Set<Named>();
  readonly #problems = new Map<Named, ProblemDraft>();
  #neighbours: SourceFile[] | undefined;

  constructor(private readonly request: Omit<IndexRequest, 'job'>) {
    this.#loader = createModuleLoader(request.source.caller, { canWait: true });
  }

  *index(): Procedure<IndexContent> {
    const { path, caller } = this.request.source;
    const classes = yield* this.#scan(path, caller);
    const scans: IndexContent['scans'][number][] = [];
    for (const type of this.#reached) {
      if (isInLibrary(type) && !this.#listed.has(type)) continue;
      for (const other of mentionedBy(type)) this.#reached.add(other);
      scans.push(...(yield* this.#scansOf(type)));
    }
    const names: Exported[] = [];
    for (const type of this.#reached) {
      const exported = this.#listed.has(type) || isInLibrary(type) ? undefined : yield* this.#exportOf(type);
      if (exported !== undefined) names.push(exported);
    }
    if (this.#problems.size > 0) throw exceptionFor([...this.#problems.values()]);
    return { classes, scans, names };
  }

  *indexStarters(uses: readonly StarterUse[]): Procedure<StarterScan[]> {
    const scans: StarterScan[] = [];
    for (const use of uses) {
      if ('scan' in use) scans.push({ path: use.scan, classes: yield* this.#scan(use.scan, use.caller) });
      else for (const [, type] of exportedClasses(yield* this.#loader.load(use.entry))) this.#reached.add(type);
    }
    for (const type of this.#reached) {
      for (const other of mentionedBy(type)) this.#reached.add(other);
      scans.push(...(yield* this.#scansOf(type, true)));
    }
    if (this.#problems.size > 0) throw exceptionFor([...this.#problems.values()]);
    return scans;
  }

  /** The application's own `package:` scans are found along with its starters. */
  *#scansOf(type: Named, followsPackages = false): Procedure<IndexContent['scans']> {
    const scans = [];
    for (const { paths, site } of attributesOf(findRecord(type)?.annotations ?? [], COMPONENT_SCAN)) {
      const owner = yield* this.#exportOf(type);
      if (owner === undefined) this.#problems.set(type, notExported(type));
      for (const path of paths) {
        if (path.startsWith(PACKAGE_PREFIX) && !followsPackages) continue;
        if (path.includes('${')) this.#problems.set(type, dependsOnConfiguration(type, path));
        else if (owner !== undefined) scans.push({ owner, path, classes: yield* this.#scan(path, site.file) });
      }
    }
    return scans;
  }

  *#scan(path: string, callerFile: string | undefined): Procedure<Exported[]> {
    const target = scanTargetOf(path, callerFile);
    const except = sourceFilesAt(target)
      .map(({ file }) => file)
      .filter((file) => this.#isEntry(file));
    const found: Exported[] = [];
    for (const type of yield* scanClasses(target, this.request.source.caller, { canWait: true, except })) {
      const exported = yield* this.#exportOf(type);
      if (exported !== undefined) found.push(exported);
      else if (findUse(classInfo(type).annotations, markers.component)) this.#problems.set(type, notExported(type));
      this.#reached.add(type);
      this.#listed.add(type);
    }
    return found;
  }

  /** A file that imports the index is an entry file, and cannot even be loaded while the index is missing or stale. */
  #isEntry(file: string): boolean {
    if (this.request.entryFiles.includes(file)) return true;
    const imports = [...readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT)];
    return imports.some(([, path]) => namesIndex(path, file, this.request.out));
  }

  *#exportOf(type: Named): Procedure<Exported | undefined> {
    for (const file of this.#possibleFilesOf(type)) {
      const exportName = yield* this.#exportNameOf(type, file);
      if (exportName !== undefined) return { qualifiedName: origins.qualifiedNameOf(type), file, exportName };
    }
    return undefined;
  }

  /** Nothing records the file of an undecorated class that no scan has seen. */
  #possibleFilesOf(type: Named): string[] {
    const known = origins.fileOf(type);
    if (known !== undefined) return [known];
    this.#neighbours ??= sourceFilesAt(dirname(this.request.source.caller));
    return this.#neighbours
      .filter(({ file, classNames }) => classNames.includes(type.name) && !this.#isEntry(file))
      .map(({ file }) => file);
  }

  *#exportNameOf(type: Named, file: string): Procedure<string | undefined> {
    const namespace = (yield* this.#loader.load(file)) as Record<string, unknown>;
    const exports = [...exportedClasses(namespace), ...Object.entries(namespace)];
    const names = exports.filter(([, value]) => value === type).map(([name]) => name);
    return names.includes(type.name) ? type.name : names.sort()[0];
  }
}

/** Gives the superclasses of a class, the classes that it imports, and the user's annotations on it. */
function mentionedBy(type: Named): Named[] {
  const { annotations = [], members = [] } = findRecord(type) ?? {};
  const used = [...annotations, ...members.flatMap((member) => member.annotations)].map((use) => use.type);
  return [
    ...(typeof (type as Class).prototype === 'object' ? classInfo(type as Class).lineage : []),
    ...attributesOf(annotations, markers.import).flat(),
    ...used.filter((annotation) => !isBuiltInAnnotation(annotation) && typeof annotation === 'function'),
  ] as Named[];
}

/** A library's classes are indexed with the starters. */
function isInLibrary(type: Named): boolean {
  return isInstalled(origins.fileOf(type) ?? '');
}

function notExported(type: Named): ProblemDraft {
  return {
    code: 'not-indexable',
    message: `${type.name} is not exported, so an index cannot import it.`,
    location: findRecord(type)?.site?.location,
    fix: 'export the class.',
  };
}

function dependsOnConfiguration(type: Named, path: string): ProblemDraft {
  return {
    code: 'not-indexable',
    message: `${type.name} scans '${path}', which is not known until the application runs.`,
    location: findRecord(type)?.site?.location,
    fix: 'scan a fixed path, and choose among its beans with @Profile or @ConditionalOnProperty.',
  };
}
