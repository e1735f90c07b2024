// What sibling packages need and users do not. The installed package has no path to it.
export type { PlaceholderContext } from './evaluator';
export { parseWithPlaceholders } from './expression';
export type { PlaceholderExpression } from './expression';
