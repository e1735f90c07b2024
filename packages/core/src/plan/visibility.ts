import type { Class } from '../api/keys';
import type { BeanModule } from '../api/bean-module';
import type { BeanNode } from './bean-node';
import type { Query } from './choice';

/** Beans that compete as equals: all of a container's, its public ones, or the private ones of a module. */
export interface CandidateSource {
  ofType(key: Class): readonly BeanNode[];
}

/** What the choice of beans asks of a container that has modules. */
export interface Visibility {
  /** Gives the beans that `query` may see. Those of an earlier source beat those of a later one. */
  sourcesFor(query: Query): readonly CandidateSource[];
  /** Gives the name in the registry of the bean that `query` means by `name`. */
  registeredName(name: string, query: Query): string;
}

export function moduleAsking({ module, asker }: Query): BeanModule | undefined {
  return module ?? asker?.declared.membership?.module;
}

export function isPrivate(node: BeanNode): boolean {
  return node.declared.membership?.isPrivate === true;
}

export function isPublic(node: BeanNode): boolean {
  return !isPrivate(node);
}

export function isVisible(node: BeanNode, query: Query): boolean {
  return isPublic(node) || query.reachesPrivate === true || node.declared.membership?.module === moduleAsking(query);
}
