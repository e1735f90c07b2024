import type * as Acorn from 'acorn';

export interface Parameters {
  /** `undefined` for one that is destructured. */
  readonly names: readonly (string | undefined)[];
  readonly hasRest: boolean;
}

// A function's text is cut out of its module, so what only the surroundings make legal is allowed.
const OPTIONS: Acorn.Options = {
  ecmaVersion: 'latest',
  allowSuperOutsideMethod: true,
  allowImportExportEverywhere: true,
  checkPrivateFields: false,
};
const PASSES_ALL_ON = /\bsuper\(\s*\.\.\./;

const known = new WeakMap<object, Parameters | undefined>();

/** The parameters of a class's constructor or of a method; `undefined` for native and bound functions. */
export function parametersOf(callable: object): Parameters | undefined {
  if (!known.has(callable)) known.set(callable, readParameters(callable));
  return known.get(callable);
}

function readParameters(callable: object): Parameters | undefined {
  const source = Function.prototype.toString.call(callable);
  const node = parse(source);
  if (node?.type !== 'ClassExpression') return node && describe(node, source);

  const own = node.body.body.find(
    (member): member is Acorn.MethodDefinition => member.type === 'MethodDefinition' && member.kind === 'constructor',
  )?.value;
  // `parse` has put one character before the text.
  const ownSource = own === undefined ? '' : source.slice(own.start - 1, own.end - 1);
  const parameters = own === undefined ? { names: [], hasRest: false } : describe(own, ownSource);
  // A compiler that moves field initialisers into a constructor writes one that passes everything on.
  const inherits = node.superClass && parameters.names.length === 0 && (!own || PASSES_ALL_ON.test(ownSource));
  return inherits ? parametersOf(Object.getPrototypeOf(callable) as object) : parameters;
}

function parse(source: string): Acorn.ClassExpression | Acorn.FunctionExpression | undefined {
  const asFunction = parseExpression(`(${source})`);
  if (/^(Class|(Arrow)?Function)Expression$/.test(asFunction?.type ?? '')) return asFunction as Acorn.ClassExpression;
  const asMethod = parseExpression(`({${source}})`) as Acorn.ObjectExpression | undefined;
  return (asMethod?.properties[0] as Acorn.Property | undefined)?.value as Acorn.FunctionExpression | undefined;
}

function parseExpression(text: string): Acorn.Expression | undefined {
  const acorn = require('acorn') as typeof Acorn;
  try {
    return acorn.parseExpressionAt(text, 0, OPTIONS);
  } catch {
    return undefined;
  }
}

function describe({ params }: Acorn.Function, source: string): Parameters {
  const listed = params.filter(({ type }) => type !== 'RestElement');
  return {
    names: listed.map((parameter) => {
      const target = parameter.type === 'AssignmentPattern' ? parameter.left : parameter;
      return target.type === 'Identifier' ? target.name : undefined;
    }),
    hasRest: listed.length < params.length || /\barguments\b/.test(source),
  };
}
