// Fairness as the interpreter sees it on one lasso.

import type { Interpreter } from "../interfaces/language.js";
import type { CheckResult, FairnessMark } from "../interfaces/results.js";
import { evaluate } from "../model/evaluate.js";
import {
  argumentCellsOf,
  markOf,
  partiesOf,
  type Party,
  type PartyFairness,
} from "../model/fairness.js";
import type { Transition } from "../model/system.js";
import type { State } from "../model/variable.js";
import { groupedBy } from "../util/arrays.js";
import { forEachPausing, type Pausing } from "../util/pausing.js";
import { itemAt } from "../util/sequence.js";
import { describeTransition } from "./describe.js";
import type { Run } from "./run.js";

export type Hints = Pick<CheckResult, "starved" | "starvedTransitions" | "ruledOutBy">;

/** A party that could move in the loop, and never does. */
interface Starved {
  readonly party: Party;
  /** One of its transitions, and a state in which it is enabled. */
  readonly transition: Transition;
  readonly state: State;
  /** The weakest fairness that forbids the run. */
  readonly strength: "weak" | "strong";
}

export function* isFairTo(model: Interpreter, fairness: PartyFairness, run: Run): Pausing<boolean> {
  const starved = yield* starvedAmong(model, partiesOf(model.system, fairness), run);
  return !starved.some(({ party, strength }) => party.isStrong || strength === "weak");
}

/** What further fairness would rule a run out. */
export function* hintsOn(model: Interpreter, run: Run): Pausing<Hints> {
  const { system } = model;
  const ofAll = (processes: "weak" | "weak-transitions"): Pausing<Starved[]> =>
    starvedAmong(model, partiesOf(system, { processes }), run);
  const [processes, transitions] = [yield* ofAll("weak"), yield* ofAll("weak-transitions")];
  if (transitions.length === 0) return {};
  const describe = ({ transition, state, party }: Starved): ReturnType<typeof describeTransition> =>
    describeTransition(system, transition, party.isByArguments ? state : undefined);

  // A mark stands on a transition as it is written, and one mark is enough.
  const written = groupedBy(
    transitions,
    ({ transition }): object => transition.written ?? transition,
  );
  const ruledOutBy = [...written.values()]
    .map((alike) => alike.find(({ strength }) => strength === "weak") ?? alike[0])
    .map((each): FairnessMark => {
      const declared = each.transition.written?.fairness;
      const isDeclared = declared === "strong" || declared === each.strength;
      const relation = isDeclared ? { isDeclared } : declared && { isStronger: true as const };
      return { mark: markOf(each.strength), ...describe(each), ...relation };
    })
    .sort((a, b) => rankOf(a) - rankOf(b));
  if (processes.length > 0) {
    const starved = processes.map(({ transition, strength }) => ({
      process: system.processes[transition.process].name,
      ruledOutBy: strength,
    }));
    return { starved, ruledOutBy };
  }
  const starvedTransitions = transitions.map((each) => ({
    ...describe(each),
    ruledOutBy: `${each.strength}-transitions` as const,
  }));
  return { starvedTransitions, ruledOutBy };
}

/** First what the model marks already, since its writer wants that to happen; then what asks least. */
function rankOf({ mark, isDeclared, isStronger }: FairnessMark): number {
  return (isDeclared ? 0 : isStronger ? 2 : 4) + Number(mark !== "fair");
}

function* starvedAmong(
  model: Interpreter,
  parties: readonly Party[],
  { nodes, steps, loop }: Run,
): Pausing<Starved[]> {
  if (loop === undefined || parties.length === 0) return [];
  const numbers = groupedBy(
    parties.flatMap(({ transitions }, number) => transitions.map((each) => ({ each, number }))),
    ({ each }) => each,
  );
  /** The parties of a transition, each with a key that tells its bindings apart. */
  const keysOf = (transition: Transition, state: State): [string, number][] =>
    (numbers.get(transition) ?? []).map(({ number }) => {
      const cells = parties[number].isByArguments ? argumentCellsOf(transition) : [];
      return [[number, ...cells.map((cell) => evaluate(cell, state))].join(), number];
    });

  const taken = new Set<string>();
  const enabled = new Map<string, { number: number; transition: Transition; at: number[] }>();
  let position = loop;
  yield* forEachPausing(nodes.slice(loop), (state) => {
    for (const transition of steps[position]?.transitions ?? [])
      for (const [key] of keysOf(transition, state)) taken.add(key);
    for (const transition of model.stepsFrom(state).flatMap(({ transitions }) => transitions))
      for (const [key, number] of keysOf(transition, state)) {
        const entry = enabled.get(key) ?? { number, transition, at: [] };
        if (entry.at.at(-1) !== position && !taken.has(key)) entry.at.push(position);
        enabled.set(key, entry);
      }
    position++;
  });
  return [...enabled]
    .flatMap(([key, entry]) => (taken.has(key) ? [] : [entry]))
    .sort((a, b) => a.number - b.number)
    .map(({ number, transition, at }) => ({
      party: parties[number],
      transition,
      state: itemAt(nodes, at[0]),
      strength: at.length === nodes.length - loop ? "weak" : "strong",
    }));
}
