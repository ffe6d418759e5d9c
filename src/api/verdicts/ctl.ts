import { showsValue } from "../../evidence/ctl-run.js";
import { traceToFault, type EvidenceOptions } from "../../evidence/evidence.js";
import { starvedIn } from "../../evidence/fair-runs.js";
import { confirmed, faultInProperty } from "../../evidence/findings.js";
import { isFair } from "../../evidence/judge.js";
import { confirmRun, traceOf, type Run } from "../../evidence/trace.js";
import type { Strategy } from "../../explicit/presearch.js";
import { fairnessOf, FairProduct } from "../../explicit/product/fair-product.js";
import type { Path } from "../../explicit/search/graphs.js";
import { exploreWholeGraph, GraphWalker } from "../../explicit/whole-graph.js";
import { shortestPath, type EdgePath } from "../../graphs/stored-graph.js";
import { buildTrace, runPausing } from "../../host/within-limits.js";
import type { CtlQuestion } from "../../interfaces/question.js";
import { FaultAt, Labelling } from "../../logic/ctl/labelling.js";
import { ctlNormaliser, testsOf, type Ctl } from "../../logic/ctl/normal-form.js";
import { Explanation } from "../../logic/ctl/witness.js";
import { atomsOf, type Formula } from "../../logic/formula.js";
import { vacuityInCtl } from "../../logic/vacuity/ctl-vacuity.js";
import type { Pausing } from "../../util/pausing.js";
import type { CompiledModel } from "../load-model.js";
import { outcomeOf, type Outcome } from "./outcome.js";

type Judgement = Pick<Outcome, "verdict" | "reason" | "trace" | "starved" | "noFairRun">;

/** Labels the whole graph. A deadlock repeats for ever, and a fault anywhere is the verdict. */
export async function checkCtl(
  compiled: CompiledModel,
  question: CtlQuestion,
  { chooseReduction }: Strategy,
  options: EvidenceOptions,
): Promise<Outcome> {
  const { program, pool } = compiled;
  const { ctl: formula, assumptions } = question;
  const fairness = fairnessOf(assumptions, program.layout);
  const target = { program, goals: { deadlock: false, fault: true } };
  const exploration = await exploreWholeGraph(
    target,
    undefined,
    { stutters: true, steps: fairness !== undefined },
    options,
  );
  const searched = await outcomeOf({ ...exploration, ...(await chooseReduction()) }, (found) =>
    buildTrace(traceToFault(compiled, found, [], atomsOf(formula)), options),
  );
  // So far, "holds" says only that the graph is whole and has no fault.
  if (searched.verdict !== "holds") return searched;

  const graph = exploration.graph();
  const walker = new GraphWalker(graph);
  const labelling = new Labelling(graph, fairness && new FairProduct(walker, walker, fairness));
  const normalise = ctlNormaliser(pool);
  const { result, cutShort } = await runPausing(
    judge(compiled, question, normalise(formula), labelling),
    options,
  );
  if (!result) return { ...searched, verdict: "unknown", reason: cutShort };
  if (result.verdict !== "holds" || !options.vacuity) return { ...searched, ...result };

  const holds = async (variant: Formula): Promise<boolean | undefined> =>
    (await runPausing(valueOf(normalise(variant), labelling), options)).result;
  return { ...searched, ...result, ...(await vacuityInCtl(formula, holds)) };
}

/** Nothing, if an atom has a fault. */
function* valueOf(formula: Ctl, labelling: Labelling): Pausing<boolean | undefined> {
  try {
    return (yield* labelling.statesOf(formula))[0] === 1;
  } catch (error) {
    if (error instanceof FaultAt) return undefined;
    throw error;
  }
}

function* judge(
  { model, program }: CompiledModel,
  { ctl, assumptions }: CtlQuestion,
  formula: Ctl,
  labelling: Labelling,
): Pausing<Judgement> {
  const { graph } = labelling;
  const runOf = ({ nodes, loop, steps }: Path<number>): Pausing<Run> =>
    confirmRun(
      model,
      { nodes: nodes.map((node) => graph.stateOf(node)), loop },
      steps?.map((id) => program.actions[id]?.transitions),
    );
  try {
    for (const test of [...assumptions.recurring, ...testsOf(formula)])
      yield* labelling.statesWhere(test);
  } catch (error) {
    if (!(error instanceof FaultAt)) throw error;
    const { nodes } = shortestPath(graph.edges, 0, (node) => node === error.node) as EdgePath;
    return {
      ...confirmed(faultInProperty([error.test], graph.stateOf(error.node))),
      trace: yield* traceOf(model, yield* runOf({ nodes }), atomsOf(ctl)),
    };
  }

  const holds = (yield* labelling.statesOf(formula))[0] === 1;
  const verdict = holds ? "holds" : "violated";
  const noFairRun = (yield* labelling.fairStates())[0] === 0 || undefined;
  const explanation = new Explanation(labelling);
  if (!(yield* explanation.follow(formula)) && (holds || formula.kind !== "state"))
    return {
      verdict,
      noFairRun,
      reason: holds ? undefined : { message: "no single run can show this" },
      trace: null,
    };

  const run = yield* runOf(explanation.path);
  if (!showsValue(formula, holds, run) || !(yield* isFair(model, assumptions, run)))
    confirmed(undefined);
  const starved = holds ? [] : yield* starvedIn(model, run);
  return {
    verdict,
    noFairRun,
    starved: starved.length > 0 ? starved : undefined,
    trace: yield* traceOf(model, run, atomsOf(ctl)),
  };
}
