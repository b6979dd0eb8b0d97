/**
 * The strongly connected components of a graph, each after those it leads to. Edges that leave
 * `vertices` are ignored. This is Tarjan's algorithm, with its stack on the heap.
 */
export function components<V>(vertices: readonly V[], next: (vertex: V) => readonly V[]): V[][] {
  const UNSEEN = -1;
  const order = new Map(vertices.map((vertex) => [vertex, UNSEEN]));
  const open: V[] = [];
  const path: { edges: readonly V[]; taken: number; index: number; low: number }[] = [];
  const found: V[][] = [];
  const enter = (vertex: V): void => {
    order.set(vertex, open.length);
    path.push({ edges: next(vertex), taken: 0, index: open.length, low: open.length });
    open.push(vertex);
  };

  for (const root of vertices) {
    if (order.get(root) === UNSEEN) enter(root);
    while (path.length > 0) {
      const visit = path[path.length - 1];
      if (visit.taken < visit.edges.length) {
        const target = visit.edges[visit.taken++];
        const index = order.get(target) ?? Infinity;
        if (index === UNSEEN) enter(target);
        else visit.low = Math.min(visit.low, index);
        continue;
      }
      path.pop();
      if (visit.low < visit.index) {
        const caller = path[path.length - 1];
        caller.low = Math.min(caller.low, visit.low);
        continue;
      }
      const component = open.splice(visit.index).reverse();
      for (const vertex of component) order.delete(vertex);
      found.push(component);
    }
  }
  return found;
}

export const isCycle = <V>(component: readonly V[], next: (vertex: V) => readonly V[]): boolean =>
  component.length > 1 || next(component[0]).includes(component[0]);
