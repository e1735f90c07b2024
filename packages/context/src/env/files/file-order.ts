import { realPathOf } from '../../io/files';
import { checkDepth, limitExceeded, LIMITS } from '../limits';
import { countsFor, type ConfigDocument, type ConfigFile } from './config-file';
import type { Imports } from './imports';
import { checkChoosesNoProfiles } from './profile-keys';

/** How a file came to be read, which decides how strong it is. */
export type FileKind = 'defaults' | 'classPathConfig' | 'declared' | 'packaged' | 'external' | 'named' | 'imported';

/** A file that has been read, with what has been read on its account so far. */
export class LoadedFile {
  readonly id: string;
  /** The profile siblings, by profile. One that does not exist has no documents. */
  readonly siblings = new Map<string, LoadedFile>();
  readonly imports = new Map<ConfigDocument, Imports<LoadedFile>>();

  constructor(
    readonly file: ConfigFile,
    readonly documents: readonly ConfigDocument[],
  ) {
    this.id = idOf(file);
  }
}

/** Links are followed, so that one file has one identity however it is reached. */
export function idOf({ resource }: ConfigFile): string {
  const path = resource.getFile();
  return path === undefined ? resource.getURL().href : resource.exists() ? realPathOf(path) : path;
}

/** A file that was asked for directly, and not through another. */
export interface RootFile {
  readonly kind: FileKind;
  readonly loaded: LoadedFile;
}

/** A file, and the way in which it was reached. */
interface Route {
  readonly loaded: LoadedFile;
  readonly root: RootFile;
  readonly depth: number;
  /** True for a profile's sibling and for whatever that imports. */
  readonly isProfileFile: boolean;
  /** True also for what a document with a condition imports. */
  readonly dependsOnProfile: boolean;
}

export interface PlacedDocument {
  readonly document: ConfigDocument;
  readonly route: Route;
}

/**
 * Puts documents in order for one choice of profiles, strongest first. An import sits just above the document that
 * names it, and profile siblings sit above all the plain files of their band, in the order of those files.
 */
export class FileOrder {
  /** The siblings that belong in the order and have not been looked for yet. */
  readonly unreadSiblings: { readonly loaded: LoadedFile; readonly profile: string }[] = [];
  readonly #profiles: readonly string[] | undefined;
  /** A file is imported once, which also ends a cycle of imports. */
  readonly #imported = new Set<string>();

  /** Without `profiles`, only what depends on no profile is placed. */
  constructor(profiles: readonly string[] | undefined) {
    this.#profiles = profiles;
  }

  /** The `roots` of a band come weakest first. */
  placeBand(roots: readonly RootFile[]): PlacedDocument[] {
    return this.#place(
      roots.map((root) => ({ loaded: root.loaded, root, depth: 0, isProfileFile: false, dependsOnProfile: false })),
    );
  }

  /** `areSiblings` is true when the routes lead to profile siblings, which have none of their own. */
  #place(routes: readonly Route[], areSiblings = false): PlacedDocument[] {
    const visited: Route[] = [];
    const plain = routes.toReversed().flatMap((route) => this.#withImports(route, visited));
    const owners = visited.filter((route) => !route.loaded.file.isTree && !(areSiblings && routes.includes(route)));
    return [...owners.flatMap((owner) => this.#place(this.#siblingsOf(owner), true)), ...plain];
  }

  /** Adds each file that it meets to `visited`, strongest first. */
  #withImports(route: Route, visited: Route[]): PlacedDocument[] {
    const { loaded, depth, dependsOnProfile } = route;
    checkDepth(depth, 'A chain of imports', route.root.loaded.documents[0]?.layer.name);
    const placed = loaded.documents.toReversed().flatMap((document) => {
      const isGuarded = document.guards.length > 0;
      if (isGuarded && (this.#profiles === undefined || !countsFor(document, this.#profiles))) return [];
      if (dependsOnProfile) checkChoosesNoProfiles(document.profileChoice);
      const next = { ...route, depth: depth + 1, dependsOnProfile: dependsOnProfile || isGuarded };
      const files = (loaded.imports.get(document)?.files ?? [])
        .toReversed()
        .filter((file) => this.#admits(file, route));
      return [...files.flatMap((file) => this.#withImports({ ...next, loaded: file }, visited)), { document, route }];
    });
    visited.push(route);
    return placed;
  }

  #admits({ id }: LoadedFile, importer: Route): boolean {
    if (id === importer.loaded.id || id === importer.root.loaded.id || this.#imported.has(id)) return false;
    if (this.#imported.add(id).size <= LIMITS.importedFiles) return true;
    throw limitExceeded('The configuration imports', LIMITS.importedFiles, 'files');
  }

  #siblingsOf(owner: Route): Route[] {
    return (this.#profiles ?? []).flatMap((profile) => {
      const loaded = owner.loaded.siblings.get(profile);
      if (loaded !== undefined) return { ...owner, loaded, isProfileFile: true, dependsOnProfile: true };
      this.unreadSiblings.push({ loaded: owner.loaded, profile });
      return [];
    });
  }
}
