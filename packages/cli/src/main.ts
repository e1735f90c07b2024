import { parseArgs, type ParseArgsConfig } from 'node:util';
import { profileNames } from '@beanery/context/spi';
import { problemsOf } from '@beanery/core/spi';
import { nearestNames } from '@beanery/support';
import { UsageError, type Call, type Command, type Option } from './command';
import { beans } from './commands/beans';
import { check } from './commands/check';
import { config } from './commands/config';
import { graph } from './commands/graph';
import { index } from './commands/index-command';
import { init } from './commands/init';
import { why } from './commands/why';
import { OtherInstallation, ownVersion } from './installation';
import { paragraphs, stylesFor, table } from './terminal';

const COMMANDS: readonly Command[] = [init, check, beans, why, config, graph, index];

const SOURCE_OPTIONS: Readonly<Record<string, Option>> = {
  profile: { value: 'name', help: 'Activate a profile. Repeat it, or separate names with commas' },
  types: { help: 'Read the declared types with TypeScript, for interfaces and generics without tokens' },
};
const SHARED_OPTIONS: Readonly<Record<string, Option>> = {
  json: { help: 'Print JSON' },
  help: { help: 'Show this help' },
};

const USAGE = 'Usage: beanery <command> <source> [options]';
const SOURCE_HELP = [
  '<source> is a folder, or a module that exports a configuration class or starts the application;',
  'compiled, or TypeScript if the project has tsx or ts-node. No application bean is created.',
  'What follows "--" is the command line of the application, as in -- --db.host=localhost.',
];
const EXIT = { sound: 0, problems: 1, usageError: 2 };
const EXIT_HELP = ['Exit status: 0 when sound, 1 for faults in the application, 2 for a wrong call.'];

/** Runs a command line, and returns the exit status. */
export function main(argv: readonly string[]): number {
  const [name, ...rest] = argv[0] === 'help' ? [...argv.slice(1, 2), '--help'] : argv;
  const command = COMMANDS.find((each) => each.name === name);
  try {
    if (name === '--help' || name === '-h') return print(overview());
    if (name === '--version' || name === '-v') return print(ownVersion());
    if (name === undefined) throw new UsageError(`Name a command.\n\n${overview()}`);
    if (name.startsWith('-')) throw new UsageError(`The command comes before "${name}".\n${USAGE}`);
    if (command === undefined)
      throw unknown(
        'command',
        name,
        COMMANDS.map(({ name }) => name),
      );
    return run(command, rest);
  } catch (error) {
    if (error instanceof OtherInstallation) return error.run(argv);
    if (!(error instanceof UsageError)) throw error;
    process.stderr.write(`${stylesFor(process.stderr).red('beanery:')} ${error.message}\n`);
    return EXIT.usageError;
  }
}

function run(command: Command, argv: readonly string[]): number {
  const end = command.hasSource !== false && argv.includes('--') ? argv.indexOf('--') : argv.length;
  const { given, positionals } = parse(argv.slice(0, end), optionsOf(command));
  if (given.has('help')) return print(helpOf(command));
  const wanted = operandsOf(command);
  if (positionals.length !== wanted.length) {
    const mistake = wanted[positionals.length]
      ? `${wanted[positionals.length]} is missing`
      : `"${positionals[wanted.length]}" is one argument too many`;
    throw new UsageError(`${mistake}.\n${usageOf(command)}`);
  }
  // An unset variable in a script leaves an empty argument, which as a source would load every module in sight.
  if (positionals.includes(''))
    throw new UsageError(`${wanted[positionals.indexOf('')]} is empty.\n${usageOf(command)}`);
  const call: Call = {
    source: positionals[0] ?? '',
    operands: positionals.slice(1),
    profiles: profilesIn(given.get('profile') ?? []),
    args: argv.slice(end + 1),
    styles: stylesFor(process.stdout),
    has: (option) => given.has(option),
    valueOf: (option) => given.get(option)?.at(-1),
    print: ({ text, json }) => void print(given.has('json') ? JSON.stringify(json, undefined, 2) : text),
  };
  const report = command.run(call);
  call.print(report);
  return report.isSound ? EXIT.sound : EXIT.problems;
}

/** Options are checked here, because the messages of `parseArgs` advise a use of `--` that means something else to us. */
function parse(args: string[], known: Record<string, Option>): { given: Map<string, string[]>; positionals: string[] } {
  const options: ParseArgsConfig['options'] = { help: { type: 'boolean', short: 'h' } };
  for (const [name, { value }] of Object.entries(known)) options[name] ??= { type: value ? 'string' : 'boolean' };
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const given = new Map<string, string[]>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value = '', inlineValue } = token;
    if (!Object.hasOwn(known, name))
      throw unknown(
        'option',
        rawName,
        Object.keys(known).map((each) => `--${each}`),
      );
    const wanted = known[name].value;
    if (wanted === undefined && inlineValue) throw new UsageError(`${rawName} takes no value.`);
    if (wanted !== undefined && (value === '' || (!inlineValue && value.startsWith('--')))) {
      throw new UsageError(`${rawName} needs a value: ${rawName} <${wanted}>.`);
    }
    given.set(name, [...(given.get(name) ?? []), value]);
  }
  return { given, positionals };
}

function profilesIn(values: readonly string[]): string[] {
  try {
    return profileNames(values);
  } catch (error) {
    const [{ message, fix }] = problemsOf(error);
    throw new UsageError(`${message} Fix: ${fix}`);
  }
}

function unknown(what: string, name: string, known: readonly string[]): UsageError {
  const [nearest] = nearestNames(name, known);
  const advice = nearest === undefined ? `Use one of: ${known.join(', ')}.` : `Did you mean ${nearest}?`;
  return new UsageError(`There is no ${what} "${name}". ${advice}`);
}

function print(text: string): number {
  process.stdout.write(`${text}\n`);
  return EXIT.sound;
}

function optionsOf({ options, hasSource = true }: Command): Record<string, Option> {
  return { ...options, ...(hasSource ? SOURCE_OPTIONS : {}), ...SHARED_OPTIONS };
}

function operandsOf({ operands = [], hasSource = true }: Command): string[] {
  return (hasSource ? ['source', ...operands] : operands).map((operand) => `<${operand}>`);
}

function usageOf(command: Command): string {
  return ['Usage: beanery', command.name, ...operandsOf(command), '[options]'].join(' ');
}

function overview(): string {
  const rows = COMMANDS.map((command) => [[command.name, ...operandsOf(command)].join(' '), command.summary]);
  const more = ['"beanery <command> --help" lists the options of a command; "beanery --version" prints the version.'];
  return paragraphs([USAGE], table(rows, '  '), SOURCE_HELP, EXIT_HELP, more);
}

function helpOf(command: Command): string {
  const options = Object.entries(optionsOf(command));
  const rows = options.map(([name, { value, help }]) => [value ? `--${name} <${value}>` : `--${name}`, help]);
  const notes = command.hasSource === false ? [] : [SOURCE_HELP, EXIT_HELP];
  return paragraphs([usageOf(command)], [`${command.summary}.`], table(rows, '  '), ...notes);
}
