import type { Styles } from './terminal';

/** An option of the command line. One without `value` is a flag. */
export interface Option {
  readonly help: string;
  /** What the help calls its value. */
  readonly value?: string;
}

/** One call of a subcommand. */
export interface Call {
  /** The folder or module, as it was typed. */
  readonly source: string;
  /** Those after the source. */
  readonly operands: readonly string[];
  readonly profiles: readonly string[];
  /** What follows `--`, for the application. */
  readonly args: readonly string[];
  readonly styles: Styles;
  has(option: string): boolean;
  valueOf(option: string): string | undefined;
}

/** What a subcommand has found, for people and for programs. */
export interface Report {
  readonly text: string;
  readonly json: object;
  readonly isSound: boolean;
}

export interface Command {
  readonly name: string;
  readonly summary: string;
  /** What it takes after the source. */
  readonly operands?: readonly string[];
  readonly options?: Readonly<Record<string, Option>>;
  run(call: Call): Report;
}

/** The fault lies with the call and not with the application. */
export class WrongCall extends Error {}
