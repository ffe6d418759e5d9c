import { confirmed, faultInStep } from "./findings.js";
import { internalsOf, type CompiledModel, type Model } from "./model.js";
import { reachability } from "./reachability.js";
import { planReduction, type ReductionChoice, type ReductionOptions } from "./reduction-plan.js";
import { FORMAT, type Report, type StatsReport } from "./results.js";
import { stopwatch, supervise, type SearchOptions } from "./supervisor.js";

/** Reduction is off unless it is named. It then keeps every deadlock, and some fault if there is one. */
export type StatsOptions = SearchOptions & Pick<ReductionOptions, "reduction">;

/** Counts the state space of the system, without its property process. */
export async function stats(model: Model, options: StatsOptions = {}): Promise<StatsReport> {
  const compiled = internalsOf(model);
  const choose = (): ReductionChoice =>
    planReduction(compiled, { signs: [] }, { reduction: options.reduction ?? "none" });
  return {
    format: FORMAT,
    warnings: model.warnings,
    ...(await countStates(compiled, choose, options)),
  };
}

export async function countStates(
  { model, program }: CompiledModel,
  chooseReduction: () => ReductionChoice,
  options: SearchOptions,
): Promise<Omit<StatsReport, keyof Report>> {
  const seconds = stopwatch();
  const { plan, whyNot } = chooseReduction();
  const { space, search } = reachability(program, { deadlock: false, fault: false }, plan);
  const cutShort = await supervise(search, options);
  const { system, firstFaulty } = space;
  return {
    complete: !cutShort,
    reason: cutShort,
    states: search.states,
    transitions: search.transitions,
    deadlocks: space.deadlocks,
    faults: system.faults,
    firstFault: firstFaulty && confirmed(faultInStep(model, system.unpack(firstFaulty))).reason,
    levels: search.depth,
    seconds: seconds(),
    reduced: plan !== undefined,
    whyNotReduced: whyNot,
  };
}
