/** A command line, apart from the program. */
export interface ParsedArguments {
  /** The values of each `--name=value`. A bare `--name` has none. */
  readonly options: ReadonlyMap<string, readonly string[]>;
  readonly others: readonly string[];
}

/** Everything after `--`, and whatever does not start with two dashes, is left to the application. */
export function parseArguments(args: readonly string[]): ParsedArguments {
  const options = new Map<string, string[]>();
  const others: string[] = [];
  for (const [position, argument] of args.entries()) {
    if (argument === '--') return { options, others: others.concat(args.slice(position + 1)) };
    const [, name, value] = /^--([^=]+)(?:=(.*))?$/s.exec(argument) ?? [];
    if (name === undefined) {
      others.push(argument);
      continue;
    }
    if (!options.has(name)) options.set(name, []);
    if (value !== undefined) options.get(name)!.push(value);
  }
  return { options, others };
}
