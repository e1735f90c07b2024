import { isJunction, isNegation, type Logic } from './tree';

export type ArgumentsTest = (args: readonly unknown[]) => boolean;

/** Whether a method matches: yes, no, or it depends on each call's arguments. */
export type Verdict = boolean | ArgumentsTest;

export function both(left: Verdict, right: Verdict): Verdict {
  if (typeof left === 'boolean') return left && right;
  if (typeof right === 'boolean') return right && left;
  return (args) => left(args) && right(args);
}

export function either(left: Verdict, right: Verdict): Verdict {
  if (typeof left === 'boolean') return left || right;
  if (typeof right === 'boolean') return right || left;
  return (args) => left(args) || right(args);
}

function opposite(verdict: Verdict): Verdict {
  return typeof verdict === 'boolean' ? !verdict : (args) => !verdict(args);
}

/** Joins the tests of a tree's leaves. The result is a plain boolean wherever theirs are. */
export function compileLogic<Leaf extends { kind: string }, A, B, V extends Verdict>(
  node: Logic<Leaf>,
  compileLeaf: (leaf: Leaf) => (a: A, b: B) => V,
): (a: A, b: B) => V {
  if (isNegation(node)) {
    const operand = compileLogic(node.operand, compileLeaf);
    return (a, b) => opposite(operand(a, b)) as V;
  }
  if (!isJunction(node)) return compileLeaf(node);
  const operands = node.operands.map((operand) => compileLogic(operand, compileLeaf));
  const [join, decisive] = node.kind === 'and' ? [both, false] : [either, true];
  return (a, b) => {
    let verdict: Verdict = !decisive;
    for (let i = 0; i < operands.length && verdict !== decisive; i++) verdict = join(verdict, operands[i](a, b));
    return verdict as V;
  };
}
