import type { BeansException } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import { parsePointcut } from './parser';
import { DEEPEST_POINTCUT, excerptAt, LONGEST_POINTCUT, malformedPointcut } from './scanner';
import { isJunction, isNegation, type PointcutSyntax, type PointcutTree, type Reference } from './tree';

/** Gives the linked tree of a named pointcut, or throws. */
export type ReferenceResolver = (reference: Reference) => PointcutTree;

// A bracket can add an `or` and an `and` to the tree, so this admits whatever the parser does.
const DEEPEST_TREE = 2 * (DEEPEST_POINTCUT + 1) + 1;

/** Parses what is still text and puts named pointcuts in place. The limits on size hold for the result too. */
export function linkPointcut(syntax: PointcutSyntax, resolve: ReferenceResolver = resolveNothing): PointcutTree {
  let size = 0;
  const link = (node: PointcutSyntax, depth: number): PointcutTree => {
    if (++size > LONGEST_POINTCUT || depth > DEEPEST_TREE) throw tooLarge();
    if (isNegation(node)) return { kind: 'not', operand: link(node.operand, depth + 1) };
    if (isJunction(node)) return { kind: node.kind, operands: node.operands.map((next) => link(next, depth + 1)) };
    if (node.kind === 'text') return link(parsePointcut(node.expression), depth);
    return node.kind === 'reference' ? link(resolve(node), depth) : node;
  };
  return link(syntax, 1);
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
