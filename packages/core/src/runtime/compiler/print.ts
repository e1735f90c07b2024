import { generate } from '../generate';
import { ASKER, SCOPE, type Compiled, type Exits, type Instruction, type Program, type Register } from './program';

/** Turns a program into a function of its own. Its source holds numbers only: every name travels as a constant. */
export function print(program: Program, exits: Exits): Compiled {
  const constants: Record<string, unknown> = { exits };
  for (const [register, value] of program.constants) constants[`r${register}`] = value;
  let functionCount = 0;
  const nameFor = (callee: unknown): string => {
    constants[`f${++functionCount}`] = callee;
    return `f${functionCount}`;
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
    }
  }

  const registers = Array.from({ length: program.registerCount }, (_, register) => register);
  const variables = registers.filter((register) => register > ASKER && !program.constants.has(register));
  const body = `return function make(${list([SCOPE, ASKER])}) {
    let ${['site = 0', ...variables.map((register) => `r${register}`)].join(', ')};
    run: try {
      ${program.instructions.map(statementOf).join('\n')}
      return r${program.result};
    } catch (error) {
      throw exits.fail(site, r${SCOPE}, error);
    }
    return exits.handOver(site, [${list(registers)}]);
  };`;
  return generate('bean', constants, body);
}
