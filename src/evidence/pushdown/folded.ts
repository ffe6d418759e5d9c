// An automaton on a run whose calls are folded. What each call does to it is worked out once.

import { isAccepting, isSink } from "../../automata/automaton.js";
import type { Claim } from "../../automata/claim.js";
import { reachableComponents } from "../../graphs/components.js";
import { callsIn, isCall, type Move } from "../../model/pushdown.js";
import type { State } from "../../model/variable.js";
import { isTrueIn } from "../judge.js";

/** For each state, where some steps can take it: twice the target, plus one if they leave an accepting state. */
type Effect = readonly ReadonlySet<number>[];

/** After the stem, the cycle repeats. Without one, the run has come to its `last` state, and must be accepted however it goes on. */
export function acceptsFolded(
  { automaton, atoms }: Claim,
  stem: readonly Move[],
  cycle: readonly (Move | "stutter")[],
  last: State,
): boolean {
  const { edges, labels } = automaton;
  const reading = (head: State): Effect =>
    edges.map(
      (out, state) =>
        new Set(
          out
            .filter(({ label }) => labels.holds(label, (atom) => isTrueIn(atoms[atom], head)))
            .map(({ to }) => 2 * to + Number(isAccepting(automaton, state))),
        ),
    );
  const composed = (effects: readonly Effect[]): Effect =>
    effects.reduce(
      (first, second) =>
        first.map(
          (ends) =>
            new Set(
              [...ends].flatMap((end) => [...second[end >> 1]].map((next) => next | (end & 1))),
            ),
        ),
      edges.map((_, state) => new Set([2 * state])),
    );
  const ofCalls = new Map<Move, Effect>();
  const effectOf = (move: Move | "stutter"): Effect =>
    move === "stutter"
      ? reading(last)
      : isCall(move)
        ? (ofCalls.get(move) as Effect)
        : reading(Int32Array.of(move.from, move.top));
  for (const call of callsIn([...stem, ...cycle.filter((move) => move !== "stutter")]))
    ofCalls.set(call, composed([call.rule, ...call.calls].map(effectOf)));

  const [starts] = composed([
    ...stem.map(effectOf),
    ...(cycle.length === 0 ? [reading(last)] : []),
  ]);
  if (cycle.length === 0) return [...starts].some((end) => isSink(automaton, end >> 1));
  // Node 0 stands before the first round, and node 1 + q for the state q between two rounds.
  const rounds = [starts, ...composed(cycle.map(effectOf))];
  const components = reachableComponents(rounds.length, (node) =>
    [...rounds[node]].map((end) => 1 + (end >> 1)),
  );
  return rounds.some(
    (ends, node) =>
      components[node] >= 0 &&
      [...ends].some((end) => (end & 1) === 1 && components[1 + (end >> 1)] === components[node]),
  );
}
