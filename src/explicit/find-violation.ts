import type { Checker, EngineOptions, RawRun } from "../interfaces/engine.js";
import { testsMadeBy, type LinearProperty } from "../interfaces/question.js";
import { actionStepsFrom } from "../model/action-steps.js";
import type { System } from "../model/system.js";
import { PackedSystem } from "./compiler/packed-system.js";
import { programFor, programOf } from "./compiler/program.js";
import { explore } from "./explore.js";
import type { Job } from "./job/assemble.js";
import { answerOf, type Exploration } from "./job/exploration.js";
import { simplestTarget } from "./job/safety-target.js";
import { targetOf, type Target } from "./job/target.js";
import { presearch } from "./presearch.js";
import { withRealRun } from "../interfaces/real-values.js";
import { planReduction, type ReductionChoice } from "./reduction/plan.js";
import { VariantSearch } from "./run-finder.js";
import { shorten } from "./shorten.js";

/** Searches with all reductions that are asked for and sound, and gives a short run of the real model. */
export async function findViolation(
  system: System,
  property: LinearProperty,
  options: EngineOptions,
): ReturnType<Checker["findViolation"]> {
  const program = programFor(system, testsMadeBy(system, property), options);
  const target = targetOf(program, property);
  const packed = new PackedSystem(program);
  const early = await presearch(target, packed, options);
  const choice = early ? {} : await planReduction(program, property, options);
  const searched = simplestTarget(target, property, choice.plan !== undefined);
  const exploration = early ?? (await explore(searched, choice.plan, options, {}, packed));
  const answer = await answerOf(exploration, choice, program, options);

  if (!answer.run) {
    const formula = "claim" in property ? property.claim.formula : undefined;
    const job: Job = {
      ...target,
      reduction: choice.plan,
      store: options.store === "compact" ? "compact" : "fast",
    };
    return {
      ...answer,
      runFinder: formula && (() => new VariantSearch(job, formula, exploration.states, options)),
    };
  }
  if (options.skipsTrace) return answer;
  if (!target.monitor) {
    const run = isShortest(answer.run, exploration, target, choice)
      ? answer.run
      : await shorten(target, property, answer.run, options);
    return withRealRun(program, { ...answer, run }, options);
  }
  // A lasso may grow when it gets its real values, so it is shortened among the real states.
  const real = await withRealRun(program, answer, options);
  const realTarget = program.resetsDeadVariables ? targetOf(programOf(system), property) : target;
  return { ...real, run: real.run && (await shorten(realTarget, property, real.run, options)) };
}

/** Breadth-first search finds a nearest goal. Ample sets only reorder the steps to a deadlock, so they keep that distance. */
function isShortest(
  { nodes }: RawRun,
  { store }: Exploration,
  { program, goals }: Target,
  { plan }: ReductionChoice,
): boolean {
  if (store === "bitstate") return false;
  const last = nodes[nodes.length - 1];
  return (
    !plan || (!goals.bad && actionStepsFrom(program.model, program.actions, last).length === 0)
  );
}
