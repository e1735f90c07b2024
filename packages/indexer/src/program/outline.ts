import { hashOf } from '@beanery/context/spi';
import type * as TypeScript from 'typescript';
import type { Compiler } from './compiler';

const known = new WeakMap<TypeScript.SourceFile, string>();

/** Gives the two hashes that an index keeps for a file: of its text, and of its outline. */
export function hashesOf(ts: Compiler, file: TypeScript.SourceFile): string {
  let hashes = known.get(file);
  if (hashes === undefined) known.set(file, (hashes = `${hashOf(file.text)} ${hashOf(outlineOf(ts, file))}`));
  return hashes;
}

/** Gives the text without the bodies from which no type is inferred. An edit that leaves it alone changes no index. */
function outlineOf(ts: Compiler, file: TypeScript.SourceFile): string {
  const parts: string[] = [];
  let position = 0;
  const returnsValue = (node: TypeScript.Node): boolean | undefined =>
    ts.isReturnStatement(node)
      ? node.expression !== undefined
      : ts.isYieldExpression(node) || (!ts.isFunctionLike(node) && ts.forEachChild(node, returnsValue));
  const visit = (node: TypeScript.Node): void => {
    const { body, type } = node as Partial<TypeScript.FunctionLikeDeclaration>;
    if (!ts.isFunctionLike(node) || !body || !ts.isBlock(body) || (type === undefined && returnsValue(body))) {
      return ts.forEachChild(node, visit);
    }
    parts.push(file.text.slice(position, body.pos));
    position = body.end;
  };
  visit(file);
  return parts.join('{}') + file.text.slice(position);
}
