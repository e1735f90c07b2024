// The command loads an application in a process of its own, the probe, so that nothing that the application's modules
// print, leave open or exit with can disturb it. The request arrives on standard input.
import type { ContextDescription } from '@beanery/context';
import type { Problem } from '@beanery/core';

export const ANSWER_FD = 3;

export interface Loader {
  readonly name: 'tsx' | 'ts-node';
  readonly entry: string;
  /** ts-node's module hooks, for a project of ES modules. */
  readonly hooks?: string;
  readonly tsconfig?: string;
}

export interface Source {
  readonly given: string;
  readonly path: string;
  readonly isModule: boolean;
  /** An imaginary file beside the source. It stands where the application's own entry file would. */
  readonly caller: string;
  readonly loader?: Loader;
}

export interface DescribeRequest {
  readonly job: 'describe';
  readonly source: Source;
  readonly profiles: readonly string[];
}

export interface IndexRequest {
  readonly job: 'index';
  readonly source: Source;
  /** The index that is being written. */
  readonly out: string;
  readonly entryFiles: readonly string[];
}

/** A class or an annotation, and how to import it. */
export interface Exported {
  readonly qualifiedName: string;
  readonly file: string;
  readonly exportName: string;
}

export interface IndexContent {
  readonly classes: readonly Exported[];
  readonly scans: readonly { readonly owner: Exported; readonly path: string; readonly classes: readonly Exported[] }[];
  readonly names: readonly Exported[];
}

/** The answer to any request when the application could not be loaded. */
export interface Failed {
  readonly failed: readonly Problem[];
}

export interface Refused {
  readonly wrongCall: string;
}

export interface Answers {
  /** `startedBy` is the module that made the context, unless the probe did. */
  describe: { readonly description: ContextDescription; readonly startedBy?: string };
  /** `entryFile` has tried to start the application, so the index is to be made again without it. */
  index: { readonly content: IndexContent } | { readonly entryFile: string };
}

export type Request = DescribeRequest | IndexRequest;
export type Answer = Answers[keyof Answers] | Failed | Refused;
