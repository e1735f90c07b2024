interface Visit<N> {
  readonly node: N;
  readonly successors: readonly N[];
  readonly index: number;
  next: number;
  lowest: number;
}

/**
 * The strongly connected components reachable from `roots`, each after every component that it points to.
 * This is Tarjan's algorithm on an explicit stack, since a bean graph may be deeper than the call stack.
 */
export function stronglyConnected<N>(roots: Iterable<N>, successorsOf: (node: N) => readonly N[]): N[][] {
  const PLACED = Infinity;
  const indexes = new Map<N, number>();
  const unplaced: N[] = [];
  const visits: Visit<N>[] = [];
  const components: N[][] = [];

  function enter(node: N): void {
    const index = unplaced.push(node) - 1;
    indexes.set(node, index);
    visits.push({ node, successors: successorsOf(node), index, next: 0, lowest: index });
  }

  for (const root of roots) {
    if (!indexes.has(root)) enter(root);
    for (let visit = visits.at(-1); visit !== undefined; visit = visits.at(-1)) {
      if (visit.next < visit.successors.length) {
        const successor = visit.successors[visit.next++];
        const index = indexes.get(successor);
        if (index === undefined) enter(successor);
        else visit.lowest = Math.min(visit.lowest, index);
        continue;
      }
      visits.pop();
      if (visit.lowest < visit.index) {
        const caller = visits[visits.length - 1];
        caller.lowest = Math.min(caller.lowest, visit.lowest);
        continue;
      }
      const component = unplaced.splice(visit.index);
      for (const member of component) indexes.set(member, PLACED);
      components.push(component);
    }
  }
  return components;
}

/** Every node reachable from `roots`, the roots included, nearest first. */
export function reachableFrom<N>(roots: Iterable<N>, successorsOf: (node: N) => Iterable<N>): Set<N> {
  const reached = new Set(roots);
  for (const node of reached) for (const successor of successorsOf(node)) reached.add(successor);
  return reached;
}

/** For each node, those of `nodes` that point to it. */
export function predecessorsOf<N>(nodes: Iterable<N>, successorsOf: (node: N) => Iterable<N>): Map<N, N[]> {
  const predecessors = new Map<N, N[]>();
  for (const node of nodes) for (const successor of successorsOf(node)) appendTo(predecessors, successor, node);
  return predecessors;
}

export function appendTo<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [value]);
  else list.push(value);
}
