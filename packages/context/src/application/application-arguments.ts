import { parseArguments, type ParsedArguments } from '../env/sources/arguments';

/** The command line of `Application.run`. Runners are given it, and any bean may inject it. */
export class ApplicationArguments {
  readonly #source: readonly string[];
  readonly #parsed: ParsedArguments;

  /** `args` is the command line without the program. */
  constructor(args: readonly string[]) {
    this.#source = [...args];
    this.#parsed = parseArguments(args);
  }

  /** Gives every argument, as it was given. */
  getSourceArgs(): string[] {
    return [...this.#source];
  }

  /** Gives the names of the `--name` and `--name=value` arguments. */
  getOptionNames(): string[] {
    return [...this.#parsed.options.keys()];
  }

  containsOption(name: string): boolean {
    return this.#parsed.options.has(name);
  }

  /** Gives one value for each `--name=value`, none for a bare `--name`, and `undefined` if the option is absent. */
  getOptionValues(name: string): string[] | undefined {
    return this.#parsed.options.get(name)?.slice();
  }

  /** Gives the arguments that do not start with two dashes, and all after `--`. */
  getNonOptionArgs(): string[] {
    return [...this.#parsed.others];
  }
}
