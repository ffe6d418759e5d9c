import { acceptsLasso } from "../automata/acceptance.js";
import { isAccepting, isSink } from "../automata/automaton.js";
import type { Expression } from "../dve/expression.js";
import { holdsOnLasso } from "../logic/lasso.js";
import { expressionOfAtom } from "../logic/state-formula.js";
import { Reducer } from "../reduction/reducer.js";
import { NestedDfs } from "../search/nested-dfs.js";
import { ReducedSpace } from "../search/reduced-space.js";
import { StoredSpace } from "../search/stored-space.js";
import { StateTable } from "../store/state-table.js";
import { isTrue, orFault } from "../system/evaluate.js";
import { compileObserver } from "../system/observer.js";
import { PackedSystem } from "../system/packed-system.js";
import { guardedEdges, type Claim } from "./claim.js";
import { confirmed, faultInProperty, faultInStep, type Finding } from "./findings.js";
import type { CompiledModel } from "./model.js";
import { outcomeOf, type Outcome } from "./outcome.js";
import { Product } from "./product.js";
import type { ReductionPlan } from "./reduction-plan.js";
import { supervise, type SearchOptions } from "./supervisor.js";
import { replay, type Run } from "./trace.js";
import { WatchedSpace } from "./watched-space.js";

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
  const system = new PackedSystem(program);
  const store = new StateTable(system.width);
  const space = new WatchedSpace(system, { deadlock: false, fault: true });
  const stored = plan
    ? new ReducedSpace(
        space,
        store,
        new Reducer(system, plan.dependencies, plan.method, plan.listener),
      )
    : new StoredSpace(space, store);
  const product = new Product(stored, system.current, {
    edges: compileObserver(edges, program.layout),
    accepting,
    final,
  });
  const search = new NestedDfs(product);

  const cutShort = await supervise(search, options);
  if (!search.found) return outcomeOf(model, search, cutShort);

  const { nodes, loop } = search.found;
  const states = nodes.map((node) => {
    stored.load(product.pairs.modelState(node));
    return system.unpack(system.current);
  });
  const run = replay(model, { nodes: states, loop });
  let fault: Finding | undefined;
  if (loop === undefined) {
    const last = states[states.length - 1];
    const lastEdges = edges[product.pairs.claimState(nodes[nodes.length - 1])];
    fault = faultInProperty(
      lastEdges.map(({ guard }) => guard),
      last,
    );
    if (!fault && !lastEdges.some(({ guard, to }) => final[to] && isTrue(guard, last))) {
      fault = confirmed(faultInStep(model, last));
    }
  }
  const finding = fault ?? confirmed(isBad(claim, run) ? { verdict: "violated" } : undefined);
  return outcomeOf(model, search, cutShort, { run, finding });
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
