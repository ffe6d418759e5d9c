import type { CompiledModel } from "../../api/load-model.js";
import type { Claim } from "../../automata/claim.js";
import { isStutterInvariant } from "../../automata/stuttering.js";
import { OPTIONAL_WORK } from "../../automata/translate.js";
import { runPausing } from "../../host/within-limits.js";
import { subformulasOf } from "../../logic/formula.js";
import type { Expression } from "../../model/expression.js";
import type { SearchOptions } from "../job/supervisor.js";
import type { MethodName, ReductionListener } from "./ample-sets.js";
import { Dependencies } from "./dependencies.js";
import { fitsInFacts } from "./state-view.js";

export interface ReductionOptions {
  /** Partial-order reduction: guard-based stubborn sets, the textbook's whole processes, or none. */
  readonly reduction?: MethodName | "none";
  /** Vouches that the property cannot tell how often a state repeats. If it can, "holds" may be wrong. */
  readonly assumeStutterInvariant?: boolean;
}

export interface ReductionPlan {
  readonly method: MethodName;
  readonly dependencies: Dependencies;
  readonly listener?: ReductionListener;
}

/** Either how to reduce, or, if reduction was wanted, why it is left off. */
export interface ReductionChoice {
  readonly plan?: ReductionPlan;
  readonly whyNot?: string;
}

/** Beyond this, the table of conflicts between actions would outgrow what it could save. */
const MAX_ACTIONS = 20_000;

/** What reduction must know of a property. */
export interface View {
  /** All that it can see, each in the form whose truth counts against it. */
  readonly literals: readonly Expression[];
  readonly claim?: Claim;
  readonly isFair?: boolean;
  readonly isBranching?: boolean;
}

export async function planReduction(
  { program, ranges }: CompiledModel,
  { literals, claim, isFair, isBranching }: View,
  {
    reduction: method = "stubborn",
    assumeStutterInvariant,
    store,
    signal,
  }: ReductionOptions & SearchOptions,
): Promise<ReductionChoice> {
  if (method === "none") return {};
  const { model, actions } = program;
  if (store === "bitstate")
    return { whyNot: "a bitstate store cannot remember which states are reduced" };
  if (isBranching) return { whyNot: "CTL sees the choices that reduction leaves out" };
  if (isFair) return { whyNot: "fairness depends on the steps that reduction leaves out" };
  if (model.isLockstep) return { whyNot: 'under "system sync" all processes move together' };
  if (model.processes.length === 1) return {};
  if (actions.length > MAX_ACTIONS || !fitsInFacts(model))
    return { whyNot: "the model's text is too large to analyse" };
  if (claim && !assumeStutterInvariant && !isKnownStutterInvariant(claim)) {
    return {
      whyNot: claim.formula
        ? "the formula may count steps with X"
        : "the automaton may count steps",
    };
  }
  const { result: dependencies } = await runPausing(
    Dependencies.analyse(program, ranges, literals),
    {
      signal,
      maxMemory: Infinity,
    },
  );
  return dependencies ? { plan: { method, dependencies } } : {};
}

function isKnownStutterInvariant({ formula, automaton }: Claim): boolean {
  if (formula && subformulasOf(formula).every(({ kind }) => kind !== "X")) return true;
  return automaton.labels.within(OPTIONAL_WORK, () => isStutterInvariant(automaton)) ?? false;
}
