import { unpack } from "../system/layout.js";
import { explore } from "./engine/explore.js";
import { confirmed, faultInStep } from "./evidence/findings.js";
import { internalsOf, parametersIn, type CompiledModel, type Model } from "./model.js";
import { planReduction, type ReductionChoice, type ReductionOptions } from "./reduction-plan.js";
import { FORMAT, type Report, type StatsReport } from "./results.js";
import { stopwatch, type SearchOptions } from "./engine/supervisor.js";

/** Reduction is off unless it is named. It then keeps every deadlock, and some fault if there is one. */
export type StatsOptions = SearchOptions & Pick<ReductionOptions, "reduction">;

/** Counts the state space of the system, without its property process. */
export async function stats(model: Model, options: StatsOptions = {}): Promise<StatsReport> {
  const compiled = internalsOf(model);
  const choose = (): ReductionChoice =>
    planReduction(compiled, { signs: [] }, { ...options, reduction: options.reduction ?? "none" });
  return {
    format: FORMAT,
    warnings: model.warnings,
    model: model.file,
    parameters: parametersIn(compiled),
    ...(await countStates(compiled, choose, options)),
  };
}

export async function countStates(
  { model, program }: CompiledModel,
  chooseReduction: () => ReductionChoice,
  options: SearchOptions,
): Promise<Omit<StatsReport, keyof Report | "model">> {
  const seconds = stopwatch();
  const { plan, whyNot } = chooseReduction();
  const exploration = await explore(
    { program, goals: { deadlock: false, fault: false } },
    plan,
    options,
  );
  const { cutShort, states, transitions, levels = null, store, threads, coverage } = exploration;
  const { deadlocks, faults, firstFaulty } = exploration.counts;
  return {
    complete: !cutShort,
    reason: cutShort,
    ...{ states, transitions, deadlocks, faults, levels },
    firstFault:
      firstFaulty &&
      confirmed(faultInStep(model, unpack(model, program.layout, firstFaulty))).reason,
    seconds: seconds(),
    reduced: plan !== undefined,
    whyNotReduced: whyNot,
    ...{ store, threads, coverage },
  };
}
