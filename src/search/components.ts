/**
 * The strongly connected component of each node that node 0 reaches, and -1 for the others. An edge
 * never leads to a higher number. This is the path-based algorithm (Gabow, 2000), without recursion.
 */
export function componentsOf(
  count: number,
  successorsOf: (node: number) => Iterable<number>,
): Int32Array {
  const component = new Int32Array(count).fill(-1);
  const stackPosition = new Int32Array(count).fill(-1);
  const open: number[] = [];
  const roots: number[] = [];
  const work = [0];
  let found = 0;
  for (let node = work.pop(); node !== undefined; node = work.pop()) {
    if (node < 0) {
      if (roots.at(-1) !== stackPosition[~node]) continue;
      for (const member of open.splice(roots.pop() as number)) component[member] = found;
      found++;
    } else if (stackPosition[node] < 0) {
      roots.push((stackPosition[node] = open.push(node) - 1));
      work.push(~node);
      for (const next of successorsOf(node)) work.push(next);
    } else if (component[node] < 0) {
      while (roots[roots.length - 1] > stackPosition[node]) roots.pop();
    }
  }
  return component;
}
