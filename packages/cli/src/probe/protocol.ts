// The command loads an application in a process of its own, the probe, so that nothing that the application's modules
// print, leave open or exit with can disturb it. The request arrives on standard input.
import type { ContextDescription } from '@beanery/context';
import type { Problem } from '@beanery/core';
import type { IndexContent, StarterScan } from '@beanery/indexer';

export const ANSWER_FD = 3;

export interface Loader {
  readonly name: 'tsx' | 'ts-node';
  readonly entry: string;
  /** The file of ts-node's module hooks, which a project of ES modules needs. */
  readonly hooks?: string;
  readonly tsconfig?: string;
}

export interface Source {
  readonly given: string;
  readonly path: string;
  readonly isModule: boolean;
  /** The name of a file that does not exist, in the place where the application's own entry file would be. */
  readonly caller: string;
  readonly loader?: Loader;
}

export interface DescribeRequest {
  readonly job: 'describe';
  readonly source: Source;
  readonly profiles: readonly string[];
  /** A typed index that is loaded first, so that its types hold for the classes of the source. It `replaces` the written one. */
  readonly types?: { readonly module: string; readonly replaces?: string };
}

export interface IndexRequest {
  readonly job: 'index';
  readonly source: Source;
  /** The index that is being written. */
  readonly out: string;
  readonly entryFiles: readonly string[];
}

/** A package, the file that names it, and either its `package:` path or, if it is imported, its entry file. */
export type StarterUse = { readonly specifier: string; readonly caller: string } & (
  { readonly scan: string } | { readonly entry: string }
);

export interface StartersRequest {
  readonly job: 'starters';
  readonly source: Source;
  readonly out: string;
  readonly uses: readonly StarterUse[];
}

/** The answer to any request when the application could not be loaded. */
export interface Failed {
  readonly failed: readonly Problem[];
}

/** The answer when the source on the command line is not one that the command can use. */
export interface Misused {
  readonly usageError: string;
}

export interface Answers {
  /** `startedBy` is the module that made the context, unless the probe did. */
  describe: { readonly description: ContextDescription; readonly startedBy?: string };
  /** `entryFile` has tried to start the application, so the index is to be made again without it. */
  index: { readonly content: IndexContent } | { readonly entryFile: string };
  starters: { readonly starters: readonly StarterScan[] };
}

export type Request = DescribeRequest | IndexRequest | StartersRequest;
export type Answer = Answers[keyof Answers] | Failed | Misused;
