import type { Problem } from '@beanery/core';
import { exceptionFor, problemsOf } from '@beanery/core/spi';
import type { Procedure } from '@beanery/support';
import { LayerGroup } from '../sources/property-sources';
import {
  checkSetsNoProfiles,
  layersFor,
  profileSiblingOf,
  readConfigFile,
  type ConfigDocument,
  type ConfigFile,
} from './config-file';

/** `application` files are an operator's, and beat those that the code `declared`, whichever is read first. */
export type FileRank = 'declared' | 'application';

interface LoadedFile extends ConfigFile {
  readonly rank: FileRank;
  readonly documents: readonly ConfigDocument[];
  /** By profile. One that was looked for and does not exist has no documents. */
  readonly siblings: Map<string, readonly ConfigDocument[]>;
}

/** An environment's files, kept in step with its profiles. Profile files beat plain ones; a later file, an earlier. */
export class ConfigFiles {
  readonly group = new LayerGroup('files');
  readonly #profiles: () => readonly string[];
  /** Weakest first. */
  #files: LoadedFile[] = [];

  constructor(profiles: () => readonly string[]) {
    this.#profiles = profiles;
  }

  /** Reads all of `files`, and throws their faults together. */
  *add(files: readonly ConfigFile[], rank: FileRank): Procedure<void> {
    yield* forEachGathering(files, (file) => this.#load(file, rank));
    yield* this.update();
  }

  /** Reads the siblings that the profiles now call for, and puts the layers in order. */
  *update(): Procedure<void> {
    // Any plain document may choose the profiles, so those are put in place before asking.
    const unguarded = this.#files.flatMap((file) => file.documents).filter(({ guards }) => guards.length === 0);
    this.group.layers = layersFor(unguarded, []);
    const profiles = this.#profiles();
    const wanted = this.#files.flatMap((file) => profiles.map((profile) => ({ file, profile })));
    yield* forEachGathering(wanted, ({ file, profile }) => loadSibling(file, profile));
    const plain = this.#files.flatMap((file) => file.documents);
    const siblings = wanted.flatMap(({ file, profile }) => file.siblings.get(profile)!);
    this.group.layers = layersFor([...plain, ...siblings], profiles);
  }

  *#load(file: ConfigFile, rank: FileRank): Procedure<void> {
    const loaded = { ...file, rank, documents: yield* readConfigFile(file), siblings: new Map() };
    const url = file.resource.getURL().href;
    const files = [
      ...this.#files.filter((other) => other.rank !== rank || other.resource.getURL().href !== url),
      loaded,
    ];
    this.#files = files.sort(
      (left, right) => Number(left.rank === 'application') - Number(right.rank === 'application'),
    );
  }
}

function* loadSibling(file: LoadedFile, profile: string): Procedure<void> {
  if (file.siblings.has(profile)) return;
  const resource = profileSiblingOf(file.resource, profile);
  const documents = yield* readConfigFile({ resource, optional: true, encoding: file.encoding, inputs: file.inputs });
  for (const { layer } of documents) checkSetsNoProfiles(layer);
  file.siblings.set(profile, documents);
}

/** Goes on after a fault, so that one error tells of every file. */
export function* forEachGathering<T>(items: readonly T[], work: (item: T) => Procedure<void>): Procedure<void> {
  const problems: Problem[] = [];
  for (const item of items) {
    try {
      yield* work(item);
    } catch (error) {
      problems.push(...problemsOf(error));
    }
  }
  if (problems.length > 0) throw exceptionFor(problems);
}
