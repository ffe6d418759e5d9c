import type { SearchOptions } from "../explicit/job/supervisor.js";
import type { ReductionListener } from "../explicit/reduction/ample-sets.js";
import { ObstacleSampler } from "../explicit/reduction/obstacles.js";
import {
  planReduction,
  type ReductionChoice,
  type ReductionOptions,
} from "../explicit/reduction/plan.js";
import {
  MAX_SELF_CHECKED_STATES,
  SelfCheck,
  type Proviso,
} from "../explicit/reduction/self-check.js";
import type { Question, Untranslated } from "../interfaces/question.js";
import {
  FORMAT,
  type ReductionReport,
  type ReductionRow,
  type SearchSize,
} from "../interfaces/results.js";
import { InputError } from "../text/input-error.js";
import { aFlag, readOptions, type Schema } from "./input/arguments.js";
import { LOCAL_SEARCH, PROPOSITIONS, readPropertyList, REDUCTION } from "./input/options.js";
import {
  readProperties,
  translateAll,
  type Property,
  type PropertyOptions,
} from "./input/read-properties.js";
import { internalsOf, parametersIn, type CompiledModel, type Model } from "./load-model.js";
import { refuseCombination } from "./registry/support.js";
import { countStates } from "./stats.js";
import { answer, viewOf } from "./verdicts/answer.js";

export interface CompareOptions
  extends
    Omit<SearchOptions, "cluster">,
    Pick<PropertyOptions, "propositions" | "definitions">,
    ReductionOptions {
  /** Also say what blocks reduction. */
  readonly explain?: boolean;
  /** Also verify every ample set against the full graph, which must be small. */
  readonly selfCheck?: boolean;
}

const OPTIONS: Schema<CompareOptions> = {
  ...LOCAL_SEARCH,
  ...PROPOSITIONS,
  ...REDUCTION,
  explain: aFlag,
  selfCheck: aFlag,
};

/** Runs the full and the reduced search for each property; with none, for all deadlocks. One thread by default. */
export async function compareReduction(
  model: Model,
  givenProperties: readonly Property[] = [],
  givenOptions: CompareOptions = {},
): Promise<ReductionReport> {
  const compiled = internalsOf(model);
  const [properties, unknownFields] = readPropertyList(givenProperties);
  const [options, unknown] = readOptions(givenOptions, OPTIONS);
  if (options.store === "bitstate")
    throw new InputError([
      { message: "a bitstate search is never reduced, so there is nothing to compare" },
    ]);
  refuseCombination({ CTL: properties.some(({ kind }) => kind === "ctl") }, { reduction: true });
  const asked = properties.length > 0 ? properties : [{ kind: "deadlock" } as const];
  const { questions, warnings } = readProperties(compiled, asked, options);
  const rows: ReductionRow[] = [];
  for (const question of await translateAll(questions, options.signal))
    rows.push({
      model: model.file,
      parameters: parametersIn(compiled),
      ...(await compare(compiled, question, { ...options, threads: options.threads ?? 1 })),
    });
  return {
    format: FORMAT,
    warnings: [...model.warnings, ...unknownFields, ...unknown, ...warnings],
    rows,
  };
}

async function compare(
  compiled: CompiledModel,
  question: Question | Untranslated,
  options: CompareOptions,
): Promise<Omit<ReductionRow, "model">> {
  if ("source" in question) {
    const nothing = { states: 0, transitions: 0, seconds: 0, verdict: "unknown" } as const;
    return { property: question.property, full: nothing, reduced: nothing, ratio: 1 };
  }
  const view = viewOf(compiled, question);
  const choose = (): Promise<ReductionChoice> => planReduction(compiled, view, options);
  const full = await measure(compiled, question, () => ({}), options);
  const reduced = await measure(compiled, question, choose, options);
  checkAgreement(full, reduced);
  const { plan, whyNot } = await choose();
  const property = question.kind === "deadlock" ? "deadlocks" : question.property;
  const row = {
    property,
    full,
    reduced,
    ratio: reduced.states / full.states,
    whyNotReduced: whyNot,
  };
  if (!plan) return row;

  // Listening is slow, so it gets runs of its own.
  const listenTo = (listener: ReductionListener): Promise<SearchSize> =>
    measure(compiled, question, () => ({ plan: { ...plan, listener } }), {
      ...options,
      threads: 1,
    });
  const census = options.explain ? new ObstacleSampler(plan.dependencies) : undefined;
  if (census) await listenTo(census);
  if (!options.selfCheck) return { ...row, obstacles: census?.obstacles() };

  const selfCheck = new SelfCheck(compiled.program, view.literals, plan.dependencies.cases.origins);
  const tooLarge = new InputError([
    { message: `a self-check takes models of up to ${MAX_SELF_CHECKED_STATES} states` },
  ]);
  if (reduced.states > 8 * MAX_SELF_CHECKED_STATES) throw tooLarge;
  const { verdict } = await listenTo(selfCheck);
  let proviso: Proviso = "none";
  if (verdict === "holds" || (question.kind === "deadlock" && verdict !== "unknown")) {
    if (view.claim) proviso = "every cycle has a full state";
    else if (view.literals.length > 0 || plan.dependencies.mayFault)
      proviso = "every state reaches a full state";
  }
  const verifiedAmpleSets = selfCheck.verify(proviso);
  if (verifiedAmpleSets === undefined) throw tooLarge;
  return { ...row, obstacles: census?.obstacles(), verifiedAmpleSets };
}

/** For deadlocks the whole graph is searched, since all of them must survive. */
async function measure(
  compiled: CompiledModel,
  question: Question,
  choose: () => ReductionChoice | Promise<ReductionChoice>,
  options: SearchOptions,
): Promise<SearchSize> {
  if (question.kind !== "deadlock") {
    const { states, transitions, seconds, verdict } = await answer(
      compiled,
      question,
      { chooseReduction: choose, presearches: false },
      options,
    );
    return { states, transitions, seconds, verdict };
  }
  const { states, transitions, seconds, complete, faults, deadlocks } = await countStates(
    compiled,
    choose,
    options,
  );
  const verdict = !complete
    ? "unknown"
    : faults > 0
      ? "fault"
      : deadlocks > 0
        ? "violated"
        : "holds";
  return { states, transitions, seconds, verdict, deadlocks };
}

/** Which of a violation and a fault is met first depends on the order of the search. */
function checkAgreement(full: SearchSize, reduced: SearchSize): void {
  if (full.verdict === "unknown" || reduced.verdict === "unknown") return;
  const agree =
    full.deadlocks === undefined
      ? (full.verdict === "holds") === (reduced.verdict === "holds")
      : full.deadlocks === reduced.deadlocks && full.verdict === reduced.verdict;
  if (!agree) throw new Error("the reduced search disagrees with the full one");
}
