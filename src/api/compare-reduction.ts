import { stopwatch } from "../host/limits.js";
import type { Answer, Checker, EngineOptions, ExaminationOptions } from "../interfaces/engine.js";
import type { Semantics } from "../evidence/semantics.js";
import type { LinearProperty, Question, Untranslated } from "../interfaces/question.js";
import {
  FORMAT,
  type ReductionReport,
  type ReductionRow,
  type SearchSize,
} from "../interfaces/results.js";
import type { ReductionOptions, SearchOptions } from "../interfaces/search-options.js";
import { aFlag, readOptions, type Schema } from "./input/arguments.js";
import { internalsOf, settingOf, withProcesses, type Model } from "./input/models.js";
import { LOCAL_SEARCH, PROPOSITIONS, readPropertyList, REDUCTION } from "./input/options.js";
import { readProperties, type Property, type PropertyOptions } from "./input/read-properties.js";
import { translateAll } from "./input/translation.js";
import { engineFor, methodOf, refuseCombination } from "./registry/engines.js";
import { linearOutcome } from "./verdicts/linear.js";
import { withRealLassos } from "./verdicts/real-lassos.js";

export interface CompareOptions
  extends
    Omit<SearchOptions, "cluster">,
    Pick<PropertyOptions, "propositions" | "definitions">,
    ReductionOptions,
    ExaminationOptions {}

const OPTIONS: Schema<CompareOptions> = {
  ...LOCAL_SEARCH,
  ...PROPOSITIONS,
  ...REDUCTION,
  explain: aFlag,
  selfCheck: aFlag,
};

/** Runs the full and the reduced search for each property; with none, for all deadlocks. One thread by default. */
export async function compareReduction(
  loaded: Model,
  givenProperties: readonly Property[] = [],
  givenOptions: CompareOptions = {},
): Promise<ReductionReport> {
  const model = withProcesses(internalsOf(loaded), "a comparison of reductions");
  const [properties, unknownFields] = readPropertyList(givenProperties);
  const [options, unknown] = readOptions(givenOptions, OPTIONS);

  const { engine } = engineFor(model, { "a comparison": true }, options);
  const asked = properties.length > 0 ? properties : [{ kind: "deadlock" } as const];
  const { questions, warnings } = readProperties(model, asked, options);
  if (questions.some(({ kind }) => kind === "ctl")) refuseCombination("CTL", "reduction");
  const rows: ReductionRow[] = [];
  for (const question of await translateAll(questions, options.signal)) {
    rows.push({
      model: loaded.file,
      parameters: settingOf(model).parameters,
      property: question.kind === "deadlock" ? "deadlocks" : question.property,
      ...(await compare(model.semantics, question, engine, {
        ...options,
        threads: options.threads ?? 1,
        skipsPresearch: true,
      })),
    });
  }
  return {
    format: FORMAT,
    warnings: [...loaded.warnings, ...unknownFields, ...unknown, ...warnings],
    rows,
  };
}

async function compare(
  model: Semantics,
  question: Question | Untranslated,
  engine: Checker,
  options: CompareOptions & EngineOptions,
): Promise<Omit<ReductionRow, "model" | "property">> {
  if ("source" in question || "ctl" in question) {
    const nothing = { states: 0, transitions: 0, seconds: 0, verdict: "unknown" } as const;
    return { full: nothing, reduced: nothing, ratio: 1 };
  }
  const property = question.kind === "deadlock" ? undefined : question;
  const sizeWith = (change: ReductionOptions): ReturnType<typeof measure> =>
    withRealLassos({ ...options, ...change }, (each) => measure(model, property, engine, each));
  const [full] = await sizeWith({ reduction: "none", deadVariables: false });
  const [ampleSetsOnly, whyNotReduced] = await sizeWith({ deadVariables: false });
  checkAgreement(full, ampleSetsOnly);
  let sizes: Pick<ReductionRow, "reduced" | "ampleSetsOnly" | "deadVariablesOnly"> = {
    reduced: ampleSetsOnly,
  };
  if (options.deadVariables) {
    const [deadVariablesOnly] = await sizeWith({ reduction: "none" });
    const [reduced] = await sizeWith({});
    // Deadlocks that differ only in dead values count as one.
    checkAgreement(
      { ...full, deadlocks: full.deadlocks && deadVariablesOnly.deadlocks },
      deadVariablesOnly,
    );
    checkAgreement(deadVariablesOnly, reduced);
    sizes = { reduced, ampleSetsOnly, deadVariablesOnly };
  }
  const row = { full, ...sizes, ratio: sizes.reduced.states / full.states, whyNotReduced };
  if (!options.explain && !options.selfCheck) return row;
  return {
    ...row,
    ...(await methodOf(engine, "examineReduction", "a comparison")(property, options)),
  };
}

/** For deadlocks the whole graph is searched, since all of them must survive. */
async function measure(
  model: Semantics,
  property: LinearProperty | undefined,
  engine: Checker,
  options: EngineOptions,
): Promise<[size: SearchSize, whyNotReduced?: string]> {
  const seconds = stopwatch();
  const sized = (
    { facts }: Answer,
    findings: Pick<SearchSize, "verdict" | "deadlocks">,
  ): [SearchSize, string?] => [
    { states: facts.states, transitions: facts.transitions, seconds: seconds(), ...findings },
    facts.whyNotReduced,
  ];
  if (property) {
    const answer = await engine.findViolation(property, options);
    const { verdict } = await linearOutcome(model, property, answer, engine, options);
    return sized(answer, { verdict });
  }
  const counts = await engine.count(options);
  const { cutShort, faults, deadlocks } = counts;
  const found = faults > 0 ? "fault" : deadlocks > 0 ? "violated" : "holds";
  return sized(counts, { verdict: cutShort ? "unknown" : found, deadlocks });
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
