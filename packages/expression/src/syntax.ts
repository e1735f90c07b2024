/** A `${...}`, braces included. */
export interface Placeholder {
  readonly placeholder: string;
}

/** Text in which placeholders are still to be replaced. */
export type TextParts = readonly (string | Placeholder)[];

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '^';
export type RelationalOperator = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'matches' | 'between';
export type BinaryOperator = ArithmeticOperator | RelationalOperator | '&&' | '||';
export type UnaryOperator = '+' | '-' | '!';

/** `at` is the position that an error points to. Runs of operators and of steps are flat, so depth means nesting. */
export type Node = { readonly at: number } & Readonly<
  | { kind: 'literal'; value: string | number | boolean | null }
  | { kind: 'text'; parts: TextParts }
  | { kind: 'placeholder'; placeholder: string }
  | { kind: 'template'; parts: readonly Node[] }
  | { kind: 'list'; elements: readonly Node[] }
  | { kind: 'map'; entries: readonly (readonly [key: Node, value: Node])[] }
  // A path with no head starts here, which is the root or the current element of a selection or projection.
  | { kind: 'implicit' }
  | { kind: 'variable'; name: string }
  | { kind: 'function'; name: string; args: readonly Node[] }
  | { kind: 'bean'; name: string }
  | { kind: 'path'; head: Node; steps: readonly Step[] }
  | { kind: 'unary'; operator: UnaryOperator; operand: Node }
  | { kind: 'binary'; first: Node; rest: readonly Operation[] }
  | { kind: 'ternary'; condition: Node; whenTrue: Node; whenFalse: Node }
  | { kind: 'elvis'; value: Node; fallback: Node }
>;

export interface Operation {
  readonly at: number;
  readonly operator: BinaryOperator;
  readonly operand: Node;
}

/** `safe` is true after `?.`. */
export type Step = { readonly at: number; readonly safe: boolean } & Readonly<
  | { kind: 'property'; name: string }
  | { kind: 'method'; name: string; args: readonly Node[] }
  | { kind: 'index'; key: Node }
  | { kind: 'selection'; which: 'all' | 'first' | 'last'; body: Node }
  | { kind: 'projection'; body: Node }
>;

/** The name, if the node is nothing but one. As the key of a map, it stands for itself. */
export function bareNameOf(node: Node): string | undefined {
  if (node.kind !== 'path' || node.head.kind !== 'implicit' || node.steps.length > 1) return undefined;
  return node.steps[0].kind === 'property' ? node.steps[0].name : undefined;
}
