import { bareNameOf, type Node, type Step } from './syntax';

/** What an expression needs from outside, each in order of first mention. */
export interface References {
  readonly beanNames: readonly string[];
  readonly rootNames: readonly string[];
  readonly variableNames: readonly string[];
  readonly placeholders: readonly string[];
}

/** Whether bare names, and `#this`, refer to the root. In the brackets of an index the two can differ. */
interface Position {
  readonly names: boolean;
  readonly self: boolean;
}

export function referencesOf(tree: Node): References {
  const [beanNames, rootNames, variableNames, placeholders] = Array.from({ length: 4 }, () => new Set<string>());

  function visit(node: Node, atRoot: Position): void {
    if (node.kind === 'bean') beanNames.add(node.name);
    const isVariable = node.kind === 'variable' || node.kind === 'function';
    if (isVariable && node.name !== 'root' && node.name !== 'this') variableNames.add(node.name);
    if (node.kind === 'placeholder') placeholders.add(node.placeholder);
    if (node.kind === 'text') {
      for (const part of node.parts) if (typeof part !== 'string') placeholders.add(part.placeholder);
    }
    for (const child of childrenOf(node)) visit(child, atRoot);
    if (node.kind !== 'path') return;
    const name = isRoot(node.head, atRoot) ? nameReadBy(node.steps[0]) : undefined;
    if (name !== undefined) rootNames.add(name);
    for (const step of node.steps) visitStep(step, atRoot);
  }

  function visitStep(step: Step, atRoot: Position): void {
    if (step.kind === 'method') for (const argument of step.args) visit(argument, atRoot);
    if (step.kind === 'selection' || step.kind === 'projection') visit(step.body, { names: false, self: false });
    if (step.kind === 'index' && bareNameOf(step.key) === undefined) visit(step.key, { ...atRoot, names: true });
  }

  visit(tree, { names: true, self: true });
  return {
    beanNames: [...beanNames],
    rootNames: [...rootNames],
    variableNames: [...variableNames],
    placeholders: [...placeholders],
  };
}

function isRoot(head: Node, atRoot: Position): boolean {
  if (head.kind === 'implicit') return atRoot.names;
  return head.kind === 'variable' && (head.name === 'root' || (head.name === 'this' && atRoot.self));
}

function nameReadBy(step: Step): string | undefined {
  if (step.kind === 'property') return step.name;
  if (step.kind !== 'index') return undefined;
  return step.key.kind === 'literal' ? String(step.key.value) : bareNameOf(step.key);
}

function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'template':
      return node.parts;
    case 'list':
      return node.elements;
    case 'map':
      return node.entries.flat();
    case 'function':
      return node.args;
    case 'path':
      return [node.head];
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.first, ...node.rest.map(({ operand }) => operand)];
    case 'ternary':
      return [node.condition, node.whenTrue, node.whenFalse];
    case 'elvis':
      return [node.value, node.fallback];
    default:
      return [];
  }
}
