import { MISSING, tagOf } from "./cache-kernel.js";
import type { NodeSpace } from "./node-space.js";
import { FALSE, not, TRUE, type Bdd } from "./node-table.js";

const RESTRICT = tagOf("restrict");

/**
 * Agrees with `f` wherever `care` is true, and is mostly smaller (Coudert and Madre, ICCAD 1990).
 * Quantifying the care set can take far longer than it saves, so after `lastStep` the rest stays as it is.
 */
export function restricted(space: NodeSpace, f: Bdd, care: Bdd, lastStep: number): Bdd {
  if (care === TRUE || f <= TRUE || space.counter.steps > lastStep) return f;
  if (care === FALSE || f === not(care)) return FALSE;
  if (f === care) return TRUE;
  const { nodes } = space;
  const { roots, kernel } = nodes;
  const known = nodes.cache.get(RESTRICT | f, care, 0);
  if (known !== MISSING) return known;

  const level = Math.min(nodes.level(f), nodes.level(care));
  const whereLow = nodes.low(care, level);
  const whereHigh = nodes.high(care, level);
  let result: Bdd;
  if (whereLow === FALSE) result = restricted(space, nodes.high(f, level), whereHigh, lastStep);
  else if (whereHigh === FALSE) result = restricted(space, nodes.low(f, level), whereLow, lastStep);
  else if (nodes.level(f) > level) {
    roots.push(not(kernel.and(not(whereLow), not(whereHigh))));
    result = restricted(space, f, roots.top, lastStep);
    roots.pop();
  } else {
    roots.push(restricted(space, nodes.low(f, level), whereLow, lastStep));
    const high = restricted(space, nodes.high(f, level), whereHigh, lastStep);
    result = nodes.make(level, roots.pop(), high);
  }
  return kernel.remember(RESTRICT | f, care, 0, result);
}
