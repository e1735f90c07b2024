import type { BeanNode, Fault } from '../bean-node';

export interface RuleContext {
  readonly allowCircularReferences: boolean;
  readonly scopeNames: ReadonlySet<string>;
  fail(node: BeanNode, fault: Fault): void;
  warn(node: BeanNode, fault: Fault): void;
}

/** One check, over beans that are linked and not yet created. */
export type Rule = (nodes: readonly BeanNode[], context: RuleContext) => void;
