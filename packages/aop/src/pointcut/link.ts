import type { BeansException } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import { bindDesignator, passArguments } from './binding';
import { parsePointcut } from './parser';
import { DEEPEST_POINTCUT, excerptAt, LONGEST_POINTCUT, malformedPointcut } from './scanner';
import {
  isJunction,
  isNegation,
  type DeclaredParameters,
  type PointcutSyntax,
  type PointcutTree,
  type Reference,
} from './tree';

/** A named pointcut that has been linked. */
export interface NamedTree {
  readonly tree: PointcutTree;
  /** The names of its own parameters, in order. */
  readonly formals: readonly string[];
}

/** Finds a named pointcut, or throws. */
export type ReferenceResolver = (reference: Reference) => NamedTree;

// A bracket can add an `or` and an `and` to the tree, so this admits whatever the parser does.
const DEEPEST_TREE = 2 * (DEEPEST_POINTCUT + 1) + 1;

/** Parses what is still text, puts named pointcuts in place and binds `parameters`. The limits on size hold for the result. */
export function linkPointcut(
  syntax: PointcutSyntax,
  resolve: ReferenceResolver = resolveNothing,
  parameters: DeclaredParameters = new Map(),
): PointcutTree {
  let size = 0;
  const link = (node: PointcutSyntax, depth: number, isBound: boolean): PointcutTree => {
    if (++size > LONGEST_POINTCUT || depth > DEEPEST_TREE) throw tooLarge();
    const linkOperand = (operand: PointcutSyntax): PointcutTree => link(operand, depth + 1, isBound);
    if (isNegation(node)) return { kind: 'not', operand: linkOperand(node.operand) };
    if (isJunction(node)) return { kind: node.kind, operands: node.operands.map(linkOperand) };
    if (node.kind === 'text') return link(parsePointcut(node.expression, true), depth, isBound);
    if (node.kind === 'reference') return link(expand(node, resolve(node), parameters), depth, true);
    return isBound ? node : bindDesignator(node, parameters);
  };
  return link(syntax, 1, parameters.size === 0);
}

function expand(reference: Reference, { tree, formals }: NamedTree, parameters: DeclaredParameters): PointcutTree {
  const { name, args } = reference;
  if (args.length !== formals.length) {
    const message = `The pointcut ${name}(${formals.join(', ')}) is given ${args.length || 'no'} argument${args.length === 1 ? '' : 's'}.`;
    throw badReference(reference, message, 'give one declared name, type or * for each of its parameters.');
  }
  return args.length === 0 ? tree : passArguments(tree, formals, args, parameters);
}

export function tooLarge(): BeansException {
  return malformedPointcut(
    'The pointcut is too large or too deeply nested once its parts are put together.',
    'build it from fewer parts.',
  );
}

export function badReference(reference: Reference, message: string, fix: string): BeansException {
  const excerpt = excerptAt(reference.expression, reference.offset);
  return exceptionFor({ code: 'unknown-pointcut', message, fix, excerpt });
}

function resolveNothing(reference: Reference): never {
  const message = `There is no pointcut named ${reference.name}(): only a container knows named pointcuts.`;
  throw badReference(reference, message, 'write the expression out.');
}
