import type { RawRun } from "../interfaces/engine.js";
import {
  after,
  initialConfiguration,
  isCall,
  type Call,
  type Move,
  type PushdownSystem,
} from "../model/pushdown.js";
import type { Derivation, Edge } from "./summaries.js";
import { postOrder } from "../util/post-order.js";

/** A longer run keeps its calls folded. */
const MOST_STEPS_UNFOLDED = 1000;

/** The run along a path of heads from the first, and round a cycle. With a loop, its last node is the head again. */
export function runOf(
  system: PushdownSystem,
  stem: readonly Edge[],
  cycle: readonly Edge[] = [],
): RawRun {
  const callOf = callFinder();
  const isFolded =
    [...stem, ...cycle].reduce((sum, { by }) => sum + by.length, 0) > MOST_STEPS_UNFOLDED;
  function movesOf({ by }: Edge): Move[] {
    const calls = summariesIn(by).map(callOf);
    const inner = isFolded
      ? calls.map((call) => (call.calls.length > 0 ? call : call.rule))
      : unfolded(calls);
    return by.choice.rule ? [by.choice.rule, ...inner] : inner;
  }

  const [before, within] = [stem, cycle].map((edges) => edges.flatMap(movesOf));
  const nodes = [initialConfiguration(system)];
  for (const move of [...before, ...within]) nodes.push(after(nodes[nodes.length - 1], move));
  const claimState = stem[stem.length - 1].to.claimState;
  return cycle.length > 0 ? { nodes, loop: before.length } : { nodes, claimStates: [claimState] };
}

/** One for each symbol that it has popped. */
function summariesIn(derivation: Derivation): Derivation[] {
  const summaries: Derivation[] = [];
  for (let part = derivation; part.before; part = part.before)
    summaries.push(part.summary as Derivation);
  return summaries.reverse();
}

/** Calls can be nested more deeply than JavaScript can recurse. */
function callFinder(): (summary: Derivation) => Call {
  const known = new Map<Derivation, Call>();
  return (root) => {
    const unknownParts = (summary: Derivation): Derivation[] =>
      known.has(summary) ? [] : summariesIn(summary);
    for (const summary of postOrder([root], unknownParts))
      if (!known.has(summary))
        known.set(summary, {
          rule: summary.choice.rule as Call["rule"],
          calls: summariesIn(summary).map((each) => known.get(each) as Call),
        });
    return known.get(root) as Call;
  };
}

function unfolded(moves: readonly Move[]): Move[] {
  return moves.flatMap((move) => (isCall(move) ? [move.rule, ...unfolded(move.calls)] : [move]));
}
