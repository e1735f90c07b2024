import { compiledCalls, MOST_NESTED_CALLS } from '../compiled-calls';
import type { Compiled, Scope } from '../state';
import { ASKER, SCOPE, type Exits, type Instruction, type Program, type Register } from './program';

/** A program's registers, followed by the site of the instruction that is running. */
type Registers = unknown[];
type Operand = (registers: Registers) => unknown;
/** Returns whether the program must leave the rest to the interpreter. */
type Action = (registers: Registers) => boolean;
type Construction = Extract<Instruction, { op: 'construct' }>;
type StaleCheck = Extract<Instruction, { op: 'exitIfStale' }>;

/** Thrown to leave a nest of constructions. */
const STALE = Symbol('stale');

/** Turns a program into closures, for a process that may not generate code. */
export function bind(program: Program, exits: Exits): Compiled {
  const { registerCount: siteAt, result } = program;
  const run = blockOf(program.instructions, siteAt);
  const initial = Array.from({ length: siteAt + 1 }, (_, register) => program.constants.get(register));

  return (scope, asker) => {
    const registers = initial.slice();
    registers[SCOPE] = scope;
    registers[ASKER] = asker;
    registers[siteAt] = 0;
    const depth = compiledCalls.depth++;
    try {
      if (depth < MOST_NESTED_CALLS && !run(registers)) return registers[result];
    } catch (error) {
      if (error !== STALE) throw exits.fail(registers[siteAt] as number, registers[SCOPE] as Scope | undefined, error);
    } finally {
      compiledCalls.depth = depth;
    }
    return exits.handOver(registers[siteAt] as number, registers);
  };
}

function blockOf(instructions: readonly Instruction[], siteAt: Register): Action {
  const remaining = [...instructions];
  const actions: Action[] = [];
  while (remaining.length > 0) actions.unshift(takeAction(remaining, siteAt));
  return (registers) => {
    for (let position = 0; position < actions.length; position++) if (actions[position](registers)) return true;
    return false;
  };
}

/** Takes the last of `instructions`. */
function takeAction(instructions: Instruction[], siteAt: Register): Action {
  const instruction = instructions.pop() as Instruction;
  switch (instruction.op) {
    case 'construct': {
      const construct = constructionOf(instruction, instructions, siteAt);
      return (registers) => {
        construct(registers);
        return false;
      };
    }
    case 'invoke': {
      const { site, to, callee, receiver, args } = instruction;
      return (registers) => {
        registers[siteAt] = site;
        const values = args.map((register) => registers[register]);
        registers[to] = Reflect.apply(callee, receiver === undefined ? undefined : registers[receiver], values);
        return false;
      };
    }
    case 'assign': {
      const { site, target, key, value } = instruction;
      return (registers) => {
        registers[siteAt] = site;
        (registers[target] as Record<string, unknown>)[registers[key] as string] = registers[value];
        return false;
      };
    }
    case 'exitIf': {
      const { site } = instruction;
      const test = instruction.test as (first: unknown, second: unknown) => boolean;
      const [first, second = first] = instruction.args;
      return (registers) => {
        registers[siteAt] = site;
        return test(registers[first], registers[second]);
      };
    }
    case 'exitIfStale':
      return (registers) => isStale(instruction, registers, siteAt);
    case 'ifAbsent': {
      const { register } = instruction;
      const body = blockOf(instruction.body, siteAt);
      return (registers) => registers[register] === undefined && body(registers);
    }
  }
}

function isStale({ site, version, expected }: StaleCheck, registers: Registers, siteAt: Register): boolean {
  if (version.current === expected) return false;
  registers[siteAt] = site;
  return true;
}

/** Takes the construction at the end of `earlier` that fills `register`, and the check that comes before it. */
function takeOperand(register: Register, earlier: Instruction[], siteAt: Register): Operand {
  const last = earlier.at(-1);
  const operand: Operand =
    last?.op === 'construct' && last.to === register
      ? constructionOf(earlier.pop() as Construction, earlier, siteAt)
      : (registers) => registers[register];
  if (earlier.at(-1)?.op !== 'exitIfStale') return operand;
  const check = earlier.pop() as StaleCheck;
  return (registers) => {
    if (isStale(check, registers, siteAt)) throw STALE;
    return operand(registers);
  };
}

/** Takes the constructions at the end of `earlier` that make its arguments, and nests them. */
function constructionOf({ site, to, type, args }: Construction, earlier: Instruction[], siteAt: Register): Operand {
  const operands = args.reduceRight<Operand[]>(
    (later, register) => [takeOperand(register, earlier, siteAt), ...later],
    [],
  );

  // Spreading an array would double the cost of a construction, so the usual counts are spelled out.
  const [first, second, third] = operands;
  switch (operands.length) {
    case 0:
      return (registers) => {
        registers[siteAt] = site;
        return (registers[to] = new type());
      };
    case 1:
      return (registers) => {
        const a = first(registers);
        registers[siteAt] = site;
        return (registers[to] = new type(a));
      };
    case 2:
      return (registers) => {
        const a = first(registers);
        const b = second(registers);
        registers[siteAt] = site;
        return (registers[to] = new type(a, b));
      };
    case 3:
      return (registers) => {
        const a = first(registers);
        const b = second(registers);
        const c = third(registers);
        registers[siteAt] = site;
        return (registers[to] = new type(a, b, c));
      };
    default:
      return (registers) => {
        const values = operands.map((operand) => operand(registers));
        registers[siteAt] = site;
        return (registers[to] = new type(...values));
      };
  }
}
