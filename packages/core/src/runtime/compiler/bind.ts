import type { OpenScope } from '../scopes';
import { ASKER, SCOPE, type Compiled, type Exits, type Instruction, type Program, type Register } from './program';

type Registers = unknown[];
/** Returns how many of the following actions to skip, or {@link EXIT}. */
type Action = (registers: Registers) => number;

const NEXT = 0;
const EXIT = -1;

/** Turns a program into closures, for a process that may not generate code. */
export function bind(program: Program, exits: Exits): Compiled {
  const instructions = flatten(program.instructions);
  const actions = instructions.map(actionOf);
  const sites = instructions.map((instruction) => ('site' in instruction ? instruction.site : 0));
  const initial = Array.from({ length: program.registerCount }, (_, register) => program.constants.get(register));
  const { result } = program;

  return (scope, asker) => {
    const registers = initial.slice();
    registers[SCOPE] = scope;
    registers[ASKER] = asker;
    let position = 0;
    try {
      for (; position < actions.length; position++) {
        const skipped = actions[position](registers);
        if (skipped === EXIT) break;
        position += skipped;
      }
    } catch (error) {
      throw exits.fail(sites[position], registers[SCOPE] as OpenScope | undefined, error);
    }
    return position < actions.length ? exits.handOver(sites[position], registers) : registers[result];
  };
}

function flatten(instructions: readonly Instruction[]): Instruction[] {
  return instructions.flatMap((each) => (each.op === 'ifAbsent' ? [each, ...flatten(each.body)] : each));
}

function actionOf(instruction: Instruction): Action {
  switch (instruction.op) {
    case 'construct':
      return constructionOf(instruction);
    case 'invoke': {
      const { to, callee, receiver, args } = instruction;
      return (registers) => {
        registers[to] = Reflect.apply(
          callee,
          receiver === undefined ? undefined : registers[receiver],
          read(registers, args),
        );
        return NEXT;
      };
    }
    case 'assign': {
      const { target, key, value } = instruction;
      return (registers) => {
        (registers[target] as Record<string, unknown>)[registers[key] as string] = registers[value];
        return NEXT;
      };
    }
    case 'exitIf': {
      const test = instruction.test as (first: unknown, second: unknown) => boolean;
      const [first, second = first] = instruction.args;
      return (registers) => (test(registers[first], registers[second]) ? EXIT : NEXT);
    }
    case 'ifAbsent': {
      const { register } = instruction;
      const { length } = flatten(instruction.body);
      return (registers) => (registers[register] === undefined ? NEXT : length);
    }
  }
}

/** Spreading an array would double the cost of a construction, so the usual counts are spelled out. */
function constructionOf({ to, type, args }: Extract<Instruction, { op: 'construct' }>): Action {
  const [a, b, c] = args;
  const byCount: Action[] = [
    (registers) => ((registers[to] = new type()), NEXT),
    (registers) => ((registers[to] = new type(registers[a])), NEXT),
    (registers) => ((registers[to] = new type(registers[a], registers[b])), NEXT),
    (registers) => ((registers[to] = new type(registers[a], registers[b], registers[c])), NEXT),
  ];
  return byCount[args.length] ?? ((registers) => ((registers[to] = new type(...read(registers, args))), NEXT));
}

function read(registers: Registers, wanted: readonly Register[]): unknown[] {
  return wanted.map((register) => registers[register]);
}
