/** The nodes that the roots reach, each after its successors unless it lies on a cycle. It does not recurse. */
export function postOrder<Node>(
  roots: Iterable<Node>,
  successorsOf: (node: Node) => readonly Node[],
): Node[] {
  const order: Node[] = [];
  const seen = new Set<Node>();
  const stack: { node: Node; successors: readonly Node[]; next: number }[] = [];
  const enter = (node: Node): void => {
    if (seen.has(node)) return;
    seen.add(node);
    stack.push({ node, successors: successorsOf(node), next: 0 });
  };
  for (const root of roots) {
    for (enter(root); stack.length > 0;) {
      const top = stack[stack.length - 1];
      if (top.next < top.successors.length) enter(top.successors[top.next++]);
      else {
        order.push(top.node);
        stack.pop();
      }
    }
  }
  return order;
}

/** The nodes of some cycle, each followed by one of its successors. */
export function cycleIn<Node>(
  nodes: Iterable<Node>,
  successorsOf: (node: Node) => readonly Node[],
): Node[] | undefined {
  const acyclic = new Set<Node>();
  const leadsToCycle = (node: Node): boolean => !acyclic.has(node);
  const order = postOrder(nodes, successorsOf);
  for (const node of order) if (!successorsOf(node).some(leadsToCycle)) acyclic.add(node);

  const path = new Set<Node>();
  for (let node = order.find(leadsToCycle); node; node = successorsOf(node).find(leadsToCycle)) {
    if (path.has(node)) return [...path].slice([...path].indexOf(node));
    path.add(node);
  }
  return undefined;
}
