import type { Styles } from './terminal';

/** An option of the command line. It is a flag unless it has `value`. */
export interface Option {
  readonly help: string;
  /** The name under which the help shows its value. */
  readonly value?: string;
}

/** One call of a subcommand. */
export interface Call {
  /** The folder or module, as it was typed. It is empty for a command that has none. */
  readonly source: string;
  /** The positional arguments that follow the source. */
  readonly operands: readonly string[];
  readonly profiles: readonly string[];
  /** The arguments that follow `--`, which are the application's own. */
  readonly args: readonly string[];
  readonly styles: Styles;
  has(option: string): boolean;
  valueOf(option: string): string | undefined;
  /** Prints a further report, for a command that keeps running. */
  print(report: Report): void;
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
  /** False for a command that reads no application. */
  readonly hasSource?: boolean;
  /** The names of the positional arguments that follow the source. */
  readonly operands?: readonly string[];
  readonly options?: Readonly<Record<string, Option>>;
  run(call: Call): Report;
}

/** The command line is wrong, whatever the state of the application. */
export class UsageError extends Error {}
