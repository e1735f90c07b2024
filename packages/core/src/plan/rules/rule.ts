import type { BeanNode } from '../bean-node';
import type { NodeProblem } from '../links';
import type { CycleGroup, Plan } from '../plan';

export interface RuleContext {
  readonly plan: Plan;
  /** The groups of checked beans that need each other. */
  readonly cycles: readonly CycleGroup[];
  readonly scopeNames: ReadonlySet<string>;
  isLive(node: BeanNode): boolean;
  fail(node: BeanNode, problem: NodeProblem): void;
  warn(node: BeanNode, problem: NodeProblem): void;
  hint(node: BeanNode, problem: NodeProblem): void;
}

/** One check, over beans that are linked and not yet created. */
export type Rule = (nodes: readonly BeanNode[], context: RuleContext) => void;
