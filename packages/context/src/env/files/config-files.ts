// @lazy-part config-files
import type { Problem } from '@beanery/core';
import { exceptionFor, mergeResults, problemsOf, type CheckResult } from '@beanery/core/spi';
import type { Procedure } from '@beanery/support';
import type { Layer, Setting } from '../sources/layer';
import type { LayerGroup } from '../sources/property-sources';
import type { Resolver } from '../values/resolution';
import { countsFor, profileSiblingOf, readConfigFile, type ConfigFile } from './config-file';
import { FileOrder, idOf, LoadedFile, type FileKind, type PlacedDocument, type RootFile } from './file-order';
import { importSettingsIn, readImports, type Imports, type ImportServices } from './imports';

type Loader = ImportServices<unknown>['loader'];

/**
 * The bands come strongest first, and the kinds within a band weakest first. Within a band, every profile file beats
 * every plain one.
 */
const BANDS: readonly (readonly FileKind[])[] = [['imported'], ['named'], ['declared', 'packaged', 'external']];
/** These are weaker than every source of the environment and of its parents. */
const FALLBACK_BANDS: readonly (readonly FileKind[])[] = [['classPathConfig'], ['defaults']];

/** What the files need of their environment. */
export interface FilesHost extends Resolver {
  profilesInEffect(): readonly string[];
}

/** `group` is the files' place among the environment's sources. */
export function configFilesOf(host: FilesHost, group: LayerGroup): ConfigFiles {
  return new ConfigFiles(host, group);
}

/** Holds an environment's files and what they import, and keeps them in step with its profiles. */
export class ConfigFiles {
  /** The strongest comes first. */
  fallbackLayers: readonly Layer[] = [];
  /** The documents that count, strongest first. */
  documents: readonly PlacedDocument[] = [];
  /** The origins of the `config.*` keys that have been acted on, apart from the imports of files. */
  readonly followedOrigins = new Set<string>();
  readonly #host: FilesHost;
  readonly #group: LayerGroup;
  #roots: RootFile[] = [];
  #loader: Loader | undefined;
  #outsideImports: Imports<LoadedFile> | undefined;

  constructor(host: FilesHost, group: LayerGroup) {
    this.#group = group;
    this.#host = host;
  }

  /** True once the `application.*` files have been looked for. */
  get isApplication(): boolean {
    return this.#roots.some(({ kind }) => kind === 'external');
  }

  /** Reads all the files, weakest first, and throws their problems together. `loader` finds what they import. */
  *add(files: readonly (ConfigFile & { readonly kind: FileKind })[], loader: Loader): Procedure<void> {
    this.#loader = loader;
    const addRoot = (root: RootFile): void => this.#addRoot(root);
    yield* forEachGathering(files, function* (file) {
      addRoot({ kind: file.kind, loaded: yield* load(file) });
    });
    yield* this.update();
  }

  /** Reads what a flag or a variable imports. It beats every other file. */
  *addImports(settings: readonly Setting[], loader: Loader): Procedure<void> {
    this.#loader = loader;
    const imports = (this.#outsideImports = yield* readImports(settings, undefined, this.#importServices()));
    for (const { origin } of settings) this.followedOrigins.add(origin);
    for (const loaded of imports.files) this.#addRoot({ kind: 'imported', loaded });
    if (imports.problems.length > 0) throw exceptionFor(imports.problems);
    yield* this.update();
  }

  /** Reads the siblings and imports that the profiles now call for, and puts the layers in order. */
  *update(): Procedure<void> {
    if (this.#roots.length === 0) return;
    // Any plain document may choose the profiles, so those are put in place before the profiles are asked for.
    yield* this.#readAllFor(undefined);
    yield* this.#readAllFor(this.#host.profilesInEffect());
  }

  /** Gives the layers that count of the files of one kind, and of what those import. */
  layersOf(kind: FileKind): Layer[] {
    return this.documents.filter(({ route }) => route.root.kind === kind).map(({ document }) => document.layer);
  }

  /** Gives the warnings and hints about the imports of the documents that count. */
  checkImports(): CheckResult {
    const all = this.documents.flatMap(({ document, route }) => route.loaded.imports.get(document) ?? []);
    const { warnings, hints } = mergeResults(this.#outsideImports ?? {}, ...all);
    return { warnings, hints };
  }

  #addRoot(root: RootFile): void {
    const others = this.#roots.filter(({ kind, loaded }) => kind !== root.kind || loaded.id !== root.loaded.id);
    this.#roots = [...others, root];
  }

  /** Works in rounds, so that the location of an import can use the properties of the files that led to it. */
  *#readAllFor(profiles: readonly string[] | undefined): Procedure<void> {
    const services = this.#importServices();
    for (;;) {
      const { unreadSiblings } = this.#arrange(profiles);
      yield* forEachGathering(unreadSiblings, function* ({ loaded, profile }) {
        loaded.siblings.set(profile, yield* load(profileSiblingOf(loaded.file, profile)));
      });
      if (unreadSiblings.length > 0) continue;
      const unread = this.documents.filter(({ document, route }) => !route.loaded.imports.has(document));
      if (unread.length === 0) return;
      yield* forEachGathering(unread, function* ({ document, route: { loaded } }) {
        const importer = loaded.file.isTree ? undefined : loaded.file.resource;
        const imports = yield* readImports(importSettingsIn(document.layer), importer, services);
        loaded.imports.set(document, imports);
        if (imports.problems.length > 0) throw exceptionFor(imports.problems);
      });
    }
  }

  #arrange(profiles: readonly string[] | undefined): FileOrder {
    const order = new FileOrder(profiles);
    const [regular, fallback] = [BANDS, FALLBACK_BANDS].map((bands) =>
      bands.flatMap((kinds) =>
        order.placeBand(kinds.flatMap((kind) => this.#roots.filter((root) => root.kind === kind))),
      ),
    );
    this.documents = [...regular, ...fallback];
    this.#group.layers = regular.map(({ document }) => document.layer);
    this.fallbackLayers = fallback.map(({ document }) => document.layer);
    return order;
  }

  /** A file that many others import is parsed once. */
  #importServices(): ImportServices<LoadedFile> {
    const known = new Map<string, LoadedFile>();
    function* read(file: ConfigFile): Procedure<LoadedFile> {
      const loaded = known.get(idOf(file)) ?? (yield* load(file));
      if (loaded.documents.length > 0) known.set(loaded.id, loaded);
      return loaded;
    }
    return { resolver: this.#host, loader: this.#loader!, read };
  }
}

/** Gives the layers of the documents that count, strongest first. It reads no siblings and no imports. */
export function* readLayers(files: readonly ConfigFile[], profiles: readonly string[]): Procedure<Layer[]> {
  const layers: Layer[] = [];
  yield* forEachGathering(files, function* (file) {
    for (const document of yield* readConfigFile(file)) if (countsFor(document, profiles)) layers.push(document.layer);
  });
  return layers.reverse();
}

function* load(file: ConfigFile): Procedure<LoadedFile> {
  return new LoadedFile(file, yield* readConfigFile(file));
}

/** Goes on after a problem, so that one error tells of every file. */
export function* forEachGathering<T>(items: readonly T[], action: (item: T) => Procedure<void>): Procedure<void> {
  const problems: Problem[] = [];
  for (const item of items) {
    try {
      yield* action(item);
    } catch (error) {
      for (const problem of problemsOf(error)) problems.push(problem);
    }
  }
  if (problems.length > 0) throw exceptionFor(problems);
}
