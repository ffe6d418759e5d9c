// The runs that a Büchi automaton accepts, as fair cycles of its product with the model.

import { isAccepting } from "../../automata/automaton.js";
import type { Claim } from "../../automata/claim.js";
import { analyseComponents } from "../../automata/components.js";
import type { RawRun } from "../../interfaces/engine.js";
import type { ClaimQuestion } from "../../interfaces/question.js";
import * as labels from "../../logic/labels.js";
import { bitsFor } from "../../model/intervals.js";
import type { Pausing } from "../../util/pausing.js";
import { FALSE, TRUE, type Bdd } from "../bdd/node-table.js";
import { fairHull } from "../search/fair-hull.js";
import { fairLasso } from "../search/lasso.js";
import { shortPath } from "../search/paths.js";
import { fairnessOf } from "./fair-space.js";
import { ProcessGraph, type Observer } from "./graph.js";
import { cubeOfCode } from "./layout.js";
import type { StateSpace, Truth } from "./state-space.js";
import type { Steps } from "./steps.js";

export interface ProductOptions {
  /** For each state of the automaton, whether a finite path into it is a whole counterexample. */
  readonly final?: readonly boolean[];
  readonly shortest?: boolean;
  /** Any run will do to say that there is one. */
  readonly skipsTrace?: boolean;
}

/** A finite run to a fault or a final state, or else a fair lasso. The space is complete. */
export function* acceptedRun(
  steps: Steps,
  { claim, assumptions }: ClaimQuestion,
  { final = [], shortest, skipsTrace }: ProductOptions,
): Pausing<RawRun | undefined> {
  const { space } = steps;
  const { bdd, reached, claimBits } = space;
  const { automaton } = claim;
  const bits = claimBits.slice(0, bitsFor(automaton.edges.length - 1));
  const at = (states: readonly number[]): Bdd =>
    bdd.any(states.map((state) => cubeOfCode(bdd, bits, state)));
  const edges = edgesOf(claim, space);
  const where = (some: readonly ProductEdge[], part: keyof Truth = "holds"): Bdd =>
    bdd.any(some.map((edge) => bdd.and(at([edge.from]), edge[part])));
  const moves = bdd.any(
    edges.map((edge) => bdd.and(where([edge]), bdd.rename(at([edge.to]), bdd.cube(bits)))),
  );
  const graph = new ProcessGraph(
    steps,
    observerOf(moves, where(edges.filter(({ from, to }) => from === to)), bits, space),
  );
  const initial = bdd.and(space.initial, at([0]));

  // As in the explicit engine, a fault counts only where the automaton has followed a run to it.
  const faults = bdd.any([
    space.faulty(),
    ...assumptions.recurring.map((test) => space.truthOf(test).fault),
  ]);
  const ends = bdd.and(
    reached,
    bdd.any([
      where(edges, "fault"),
      where(edges.filter(({ to }) => final[to])),
      bdd.and(faults, where(edges)),
    ]),
  );
  const leading = yield* graph.reaching(ends, reached);
  if (bdd.intersects(initial, leading))
    return skipsTrace
      ? { nodes: [] }
      : yield* graph.runOf({
          nodes: yield* shortPath(graph, initial, ends, { through: leading, isExact: shortest }),
        });

  const { justice, compassion } = fairnessOf(steps, assumptions);
  const accepting = at(
    [...automaton.edges.keys()].filter((state) => isAccepting(automaton, state)),
  );
  const fairness = { justice: [accepting, ...justice], compassion };
  for (const { states } of analyseComponents(automaton).all.filter(
    (each) => each.isAccepting && !each.states.every((state) => final[state]),
  )) {
    const inner = edges.filter(({ from, to }) => states.includes(from) && states.includes(to));
    const hull = yield* fairHull(graph, bdd.and(reached, where(inner)), fairness);
    const within = yield* graph.reaching(hull.states, reached);
    if (!bdd.intersects(initial, within)) continue;
    if (skipsTrace) return { nodes: [] };
    const lasso = yield* fairLasso(graph, bdd.and(initial, within), within, hull, fairness);
    return { ...(yield* graph.runOf(lasso)), isShortened: false };
  }
  return undefined;
}

interface ProductEdge extends Truth {
  readonly from: number;
  readonly to: number;
}

/** A label tests its atoms in order, so it has a fault only where it comes to an atom that has one. */
function edgesOf({ automaton, atoms }: Claim, space: StateSpace): ProductEdge[] {
  const { bdd } = space;
  const ofAtoms: Truth[] = [];
  const known = new Map<labels.Label, Truth>([
    [labels.FALSE, { holds: FALSE, fault: FALSE }],
    [labels.TRUE, { holds: TRUE, fault: FALSE }],
  ]);
  function truthOf(label: labels.Label): Truth {
    let truth = known.get(label);
    if (truth) return truth;
    const { atom, low, high } = automaton.labels.branch(label);
    const { holds, fault } = (ofAtoms[atom] ??= space.truthOf(atoms[atom]));
    const [ifTrue, ifFalse] = [truthOf(high), truthOf(low)];
    truth = {
      holds: bdd.ite(fault, FALSE, bdd.ite(holds, ifTrue.holds, ifFalse.holds)),
      fault: bdd.or(fault, bdd.ite(holds, ifTrue.fault, ifFalse.fault)),
    };
    known.set(label, truth);
    return truth;
  }
  return automaton.edges.flatMap((edges, from) =>
    edges.map(({ to, label }) => ({ from, to, ...truthOf(label) })),
  );
}

function observerOf(
  moves: Bdd,
  stays: Bdd,
  bits: readonly number[],
  { bdd }: StateSpace,
): Observer {
  const matrix = bdd.matrices.ofBdd(moves, bits);
  return {
    bits,
    stays,
    forward: bdd.imageUnder([matrix]),
    backward: bdd.imageUnder([bdd.matrices.transposed(matrix)]),
  };
}
