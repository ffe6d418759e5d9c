// The fair cycles within a set, by the nested fixpoint of Emerson and Lei (LICS 1986), with compassion
// as in Kesten, Pnueli and Raviv (ICALP 1998). Conditions are on steps, since they may read inputs.

import type { Pausing } from "../../util/pausing.js";
import { FALSE, not, TRUE, type Bdd } from "../bdd/node-table.js";
import type { SymbolicGraph } from "./graph.js";

export interface Fairness {
  /** Each holds infinitely often. */
  readonly justice: readonly Bdd[];
  /** If the first holds infinitely often, so does the second. */
  readonly compassion: readonly (readonly [premise: Bdd, conclusion: Bdd])[];
}

/** Some states and steps, among them every fair cycle. Each of the states leads to one, by those steps. */
export interface Hull {
  readonly states: Bdd;
  readonly allowed: Bdd;
}

export function* fairHull(
  graph: SymbolicGraph,
  within: Bdd,
  { justice, compassion }: Fairness,
): Pausing<Hull> {
  const { bdd } = graph;
  let [states, allowed] = [within, TRUE];
  const taking = (condition: Bdd): Bdd =>
    bdd.and(states, graph.preimage(states, bdd.and(allowed, condition)));
  const leadingTo = (condition: Bdd): Pausing<Bdd> =>
    graph.reaching(taking(condition), states, allowed);

  const mark = bdd.mark();
  const rules = 1 + justice.length + compassion.length;
  for (let rule = 0, idle = 0; idle < rules && states !== FALSE;) {
    const [oldStates, oldAllowed] = [states, allowed];
    // States with no successor go first, since that is cheap ("one way catch them young"; Fisler and others, TACAS 2001).
    if (rule === 0) states = yield* graph.trimmed(states, allowed);
    else if (rule <= justice.length) states = yield* leadingTo(justice[rule - 1]);
    else {
      const [premise, conclusion] = compassion[rule - 1 - justice.length];
      allowed = bdd.and(allowed, bdd.or(not(premise), yield* leadingTo(conclusion)));
    }
    idle = states === oldStates && allowed === oldAllowed ? idle + 1 : Number(rule === 0);
    rule = (rule + 1) % rules;
    bdd.release(mark, states, allowed);
    yield;
  }
  return { states, allowed };
}

/** The states from which a fair path starts, within the set that the hull is of. Only compassion leaves some out of the hull. */
export function* leadingToHull(
  graph: SymbolicGraph,
  { states, allowed }: Hull,
  within: Bdd,
): Pausing<Bdd> {
  return allowed === TRUE ? states : yield* graph.reaching(states, within);
}
