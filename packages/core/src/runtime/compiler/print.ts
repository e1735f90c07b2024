import { generate } from '@beanery/support';
import { compiledCalls, MOST_NESTED_CALLS } from '../compiled-calls';
import type { Compiled } from '../state';
import { ASKER, SCOPE, type Exits, type Instruction, type Program, type Register } from './program';

/** Turns a program into a function of its own. Its source holds numbers only: every name travels as a constant. */
export function print(program: Program, exits: Exits): Compiled {
  const constants: Record<string, unknown> = { exits, running: compiledCalls };
  for (const [register, value] of program.constants) constants[`r${register}`] = value;
  let nameCount = 0;
  const nameFor = (value: unknown): string => {
    constants[`c${++nameCount}`] = value;
    return `c${nameCount}`;
  };
  const list = (registers: readonly Register[]): string => registers.map((register) => `r${register}`).join(', ');

  function statementOf(instruction: Instruction): string {
    if (instruction.op === 'ifAbsent') {
      return `if (r${instruction.register} === undefined) {\n${instruction.body.map(statementOf).join('\n')}\n}`;
    }
    const at = `site = ${instruction.site};`;
    switch (instruction.op) {
      case 'construct':
        return `${at} r${instruction.to} = new ${nameFor(instruction.type)}(${list(instruction.args)});`;
      case 'invoke': {
        const { to, callee, receiver, args } = instruction;
        return `${at} r${to} = ${nameFor(callee)}${receiver === undefined ? `(${list(args)})` : `.call(${list([receiver, ...args])})`};`;
      }
      case 'assign':
        return `${at} r${instruction.target}[r${instruction.key}] = r${instruction.value};`;
      case 'exitIf':
        return `${at} if (${nameFor(instruction.test)}(${list(instruction.args)})) break run;`;
      case 'exitIfStale':
        return `${at} if (${nameFor(instruction.version)}.current !== ${instruction.expected}) break run;`;
    }
  }

  const registers = Array.from({ length: program.registerCount }, (_, register) => register);
  const variables = registers.filter((register) => register > ASKER && !program.constants.has(register));
  // The depth is restored on each way out, since `finally` would slow a small bean down.
  const body = `return function make(${list([SCOPE, ASKER])}) {
    let ${['site = 0', ...variables.map((register) => `r${register}`)].join(', ')};
    const { depth } = running;
    run: try {
      if (depth === ${MOST_NESTED_CALLS}) break run;
      running.depth = depth + 1;
      ${program.instructions.map(statementOf).join('\n')}
      running.depth = depth;
      return r${program.result};
    } catch (error) {
      running.depth = depth;
      throw exits.fail(site, r${SCOPE}, error);
    }
    running.depth = depth;
    return exits.handOver(site, [${list(registers)}]);
  };`;
  return generate('bean', constants, body);
}
