import { isJunction, isNegation, type Logic } from './tree';

/** An answer is a boolean, or a function that asks for more: first for the method, then for a call's arguments. */
type Answer = boolean | ((more: never) => Answer);

export type ArgumentsTest = (args: readonly unknown[]) => boolean;

/** Whether a method matches: yes, no, or it depends on each call's arguments. */
export type Verdict = boolean | ArgumentsTest;

export function both<A extends Answer>(left: A, right: A): A {
  return join(false, left, right) as A;
}

export function either<A extends Answer>(left: A, right: A): A {
  return join(true, left, right) as A;
}

/** `decisive` is the answer of one side that settles the whole. */
function join(decisive: boolean, left: Answer, right: Answer): Answer {
  if (typeof left === 'boolean') return left === decisive ? left : right;
  if (typeof right === 'boolean') return right === decisive ? right : left;
  return (more) => {
    const first = left(more);
    return first === decisive ? first : join(decisive, first, right(more));
  };
}

function opposite(answer: Answer): Answer {
  return typeof answer === 'boolean' ? !answer : (more) => opposite(answer(more));
}

/** Joins the tests of a tree's leaves. The result is a plain boolean wherever theirs are. */
export function compileLogic<Leaf extends { kind: string }, A, B, R extends Answer>(
  node: Logic<Leaf>,
  compileLeaf: (leaf: Leaf) => (a: A, b: B) => R,
): (a: A, b: B) => R {
  if (isNegation(node)) {
    const operand = compileLogic(node.operand, compileLeaf);
    return (a, b) => opposite(operand(a, b)) as R;
  }
  if (!isJunction(node)) return compileLeaf(node);
  const operands = node.operands.map((operand) => compileLogic(operand, compileLeaf));
  const decisive = node.kind === 'or';
  return (a, b) => {
    let answer: Answer = !decisive;
    for (let i = 0; i < operands.length && answer !== decisive; i++) answer = join(decisive, answer, operands[i](a, b));
    return answer as R;
  };
}
