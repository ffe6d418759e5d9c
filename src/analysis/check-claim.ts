import { acceptsLasso } from "../automata/acceptance.js";
import { isAccepting, isSink } from "../automata/automaton.js";
import { isWeak } from "../automata/components.js";
import type { Expression } from "../dve/expression.js";
import { holdsOnLasso } from "../logic/lasso.js";
import { expressionOfAtom } from "../logic/state-formula.js";
import { isTrue, orFault, type State } from "../system/evaluate.js";
import { unpack } from "../system/layout.js";
import { compileObserver } from "../system/observer.js";
import { guardedEdges, type Claim } from "./claim.js";
import { explore } from "./explore.js";
import { confirmed, faultInProperty, faultInStep, type Finding } from "./findings.js";
import type { CompiledModel } from "./model.js";
import { outcomeOf, type Outcome } from "./outcome.js";
import type { ReductionPlan } from "./reduction-plan.js";
import type { SearchOptions } from "./supervisor.js";
import { replay, type Run } from "./trace.js";

/** Looks for a run of the model that a claim accepts. */
export async function checkClaim(
  { model, pool, program }: CompiledModel,
  claim: Claim,
  plan: ReductionPlan | undefined,
  options: SearchOptions,
): Promise<Outcome> {
  const { automaton } = claim;
  const edges = guardedEdges(claim, pool);
  const accepting = edges.map((_, state) => isAccepting(automaton, state));
  const final = edges.map((_, state) => claim.formula !== undefined && isSink(automaton, state));
  const monitor = {
    edges: compileObserver(edges, program.layout),
    accepting,
    final,
    isWeak: isWeak(automaton),
  };

  /** A search stops short of a lasso for a fault in an atom, a final state, or a fault in a step. */
  function faultAt(state: State, claimState: number): Finding | undefined {
    const inAtom = faultInProperty(
      edges[claimState].map(({ guard }) => guard),
      state,
    );
    if (inAtom || edges[claimState].some(({ guard, to }) => final[to] && isTrue(guard, state)))
      return inAtom;
    return confirmed(faultInStep(model, state));
  }

  const exploration = await explore(
    { program, goals: { deadlock: false, fault: true }, monitor },
    plan,
    options,
  );
  return outcomeOf(model, exploration, ({ nodes, loop, lastClaimState = 0 }) => {
    const states = nodes.map((packed) => unpack(model, program.layout, packed));
    const run = replay(model, { nodes: states, loop });
    const fault =
      loop === undefined ? faultAt(states[states.length - 1], lastClaimState) : undefined;
    return {
      run,
      finding: fault ?? confirmed(isBad(claim, run) ? { verdict: "violated" } : undefined),
    };
  });
}

/** A finite path is bad however it goes on, so it must be bad if it stays where it is. */
function isBad({ formula, automaton, atoms }: Claim, { nodes, loop }: Run): boolean {
  const lasso = { length: nodes.length, loop: loop ?? nodes.length - 1 };
  // An atom that faults here was not needed, or the search would have stopped at it.
  const isTrueAt = (atom: Expression, position: number): boolean =>
    orFault(() => isTrue(atom, nodes[position])) === true;
  return formula
    ? !holdsOnLasso(formula, lasso, (atom, position) => isTrueAt(expressionOfAtom(atom), position))
    : acceptsLasso(automaton, lasso, (atom, position) => isTrueAt(atoms[atom], position));
}
