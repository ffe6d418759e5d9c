// What is said of a result, in the terminal and on a page alike.

import type { CheckResult, Trace } from "../index.js";
import { textOfEvents } from "../util/value-text.js";
import { assumptionLines, fairnessAdvice } from "./fairness-text.js";
import { parameterLines, searchLines } from "./search-text.js";
import { equations, textOfMove } from "./state-text.js";
import { counted, grouped } from "./style.js";
import { treeLines } from "./tree-text.js";

/** A result as a page shows it. */
export interface Shown extends Pick<CheckResult, "trace" | "automaton" | "line" | "context"> {
  readonly summary: Summary;
}

export interface Summary {
  readonly verdict: string;
  readonly tone: "good" | "bad" | "doubtful" | "neutral";
  readonly subject: string;
  /** Why, and under which assumptions. */
  readonly reasons: readonly string[];
  readonly cautions: readonly string[];
  /** A formula with the stretches of it that do not matter. */
  readonly marked?: {
    readonly text: string;
    readonly spans: readonly { readonly start: number; readonly end: number }[];
  };
  readonly facts: readonly string[];
  /** Indented lines, which stand for a trace. */
  readonly tree?: readonly string[];
  /** Of the trace, and what comes after it. */
  readonly heading?: string;
  readonly advice: readonly string[];
  readonly failure?: Failure;
}

/** What goes wrong where a finite trace ends, and the lines of the model at which it does. */
export interface Failure {
  readonly text: string;
  readonly lines: readonly number[];
  /** Each line begins a transition. */
  readonly isAtTransitions?: boolean;
}

/** Unless its file says otherwise, a property should hold. */
export function isExpected({ verdict, expected = "holds" }: CheckResult): boolean {
  return verdict === expected;
}

function verdictText(result: CheckResult): string {
  const { verdict, value, expected = "holds" } = result;
  if (value !== undefined) return "computed";
  if (expected === "holds" || verdict === "unknown") return verdict;
  return isExpected(result)
    ? `${verdict}, as expected`
    : `${verdict}, where "${expected}" was expected`;
}

/** Each reads right after "holds:" and after "violated:". */
const SUBJECTS: Record<CheckResult["kind"], (property: string) => string> = {
  ltl: (formula) => formula,
  ctl: (formula) => formula,
  hoa: (name) => `property automaton ${name}`,
  never: (file) => `never claim ${file}`,
  process: (name) => `property process ${name}`,
  invariant: (formula) => `invariant ${formula}`,
  compute: (query) => query,
  refinement: (claim) => claim,
  deadlock: () => "freedom from deadlock",
  assertions: () => "the model's assertions",
  safety: (property) =>
    `freedom from ${property.includes("deadlock") ? "deadlocks, " : ""}failed assertions and faults`,
};

export function summaryOf(result: CheckResult): Summary {
  const { verdict, value, name, line, reason, trace, noFairRun, vacuous, vacuity, initialStates } =
    result;
  const label = [
    name ?? [],
    line === undefined ? [] : `line ${line}`,
    result.detectedDialect ? "in the old dialect of CMU SMV" : [],
  ]
    .flat()
    .join(", ");
  const { endWhen = [], parameters, observe, progress } = result.context ?? {};
  return {
    verdict: verdictText(result),
    tone: isExpected(result) ? "good" : verdict === "unknown" ? "doubtful" : "bad",
    subject:
      subjectOf(result) + (value === undefined ? "" : ` = ${value}`) + (label && ` (${label})`),
    reasons: [
      ...(result.without ? [`also without ${result.without.join(", and without ")}`] : []),
      ...(observe && trace ? [eventsText(trace)] : []),
      ...(reason ? [reasonText(reason)] : []),
      ...(observe ? [`observing ${observe.join(", ")}${progress ? ", with progress" : ""}`] : []),
      ...(initialStates ? [shareText(initialStates, trace)] : []),
      ...assumptionLines(result.context ?? {}),
      ...(endWhen.length > 0
        ? [`a state with no step is a proper end if ${endWhen.join(" or ")}`]
        : []),
      ...parameterLines(parameters),
      ...(vacuity ? strengthOf(vacuity) : []),
    ],
    cautions: [
      ...(noFairRun
        ? [
            result.verdict === "holds"
              ? "but vacuously: no initial state has a fair run that goes on for ever"
              : "but no run is fair, so every A is true and every E false",
          ]
        : []),
      ...(result.violatedAtDeadEnd
        ? [
            "but only because runs that end are left out: it is false on one that stops in a state with no step",
          ]
        : []),
      ...(vacuous
        ? ["but vacuously: it would hold whatever stood in any one of the marked places"]
        : []),
      ...(vacuity?.complete === false
        ? ["the search for vacuity met a limit or a fault, so its result is only partial"]
        : []),
    ],
    marked: vacuous && vacuity ? { text: vacuity.formula, spans: vacuity.occurrences } : undefined,
    facts: searchLines(result),
    tree: result.tree && treeLines(result.tree),
    heading: trace ? headingOf(result, trace) : undefined,
    advice: [...blockedLines(result), ...adviceOn(result)],
    failure: failureOf(result),
  };
}

const MOST_EVENTS_SHOWN = 30;

function eventsText({ initialEvents = [], steps }: Trace): string {
  const all = [initialEvents, ...steps.map(({ events = [] }) => events)].filter(
    ({ length }) => length > 0,
  );
  const shown = all.slice(-MOST_EVENTS_SHOWN).map(textOfEvents);
  return `events: ${[...(all.length > shown.length ? ["…"] : []), ...shown].join(", ") || "none"}`;
}

function failureOf({
  kind,
  verdict,
  reason,
  trace,
  blocked = [],
}: CheckResult): Failure | undefined {
  if (verdict === "holds" || trace?.loop !== null) return undefined;
  const waiting = blocked.flatMap(({ transitions }) => transitions.map(({ line }) => line));
  const text =
    kind === "invariant" ? "the invariant is false here" : "the run up to here shows the violation";
  return {
    text: reason ? `${verdict === "fault" ? "fault: " : ""}${reasonText(reason)}` : text,
    lines: reason?.line === undefined ? waiting : [reason.line],
    isAtTransitions: reason?.line === undefined || verdict === "fault",
  };
}

export function subjectOf({ kind, property }: Pick<CheckResult, "kind" | "property">): string {
  return SUBJECTS[kind](property);
}

export function reasonText({ message, line }: NonNullable<CheckResult["reason"]>): string {
  return line === undefined ? message : `${message} (line ${line})`;
}

export function lengthOf({ steps, loop, calls }: Trace): string {
  const lengthOfPart = (part: Trace["steps"]): string =>
    `${part.reduce((sum, { call }) => sum + BigInt(call === undefined ? 1 : (calls?.[call - 1].length ?? 1)), 0n)}`;
  const length = counted(lengthOfPart(steps.slice(0, loop ?? steps.length)), "step");
  if (loop === null) return length;
  return steps[loop].stuttering
    ? `${length} to a deadlock`
    : `${length} and a loop of ${calls ? grouped(lengthOfPart(steps.slice(loop))) : steps.length - loop}`;
}

/** One that satisfies it is named by how it differs from the first state of the trace. */
function shareText(
  { total, violating, satisfying }: NonNullable<CheckResult["initialStates"]>,
  trace: Trace | null,
): string {
  const differing = Object.entries(satisfying).filter(
    ([name, value]) => trace?.states[0][name] !== value,
  );
  const example = equations(Object.fromEntries(differing)).join(", ");
  const others =
    trace && differing.length < Object.keys(satisfying).length ? " and the rest as below" : "";
  const satisfied = grouped(`${BigInt(total) - BigInt(violating)}`);
  return `it holds in ${satisfied} of the ${grouped(total)} initial states, such as with ${example}${others}`;
}

function strengthOf({
  formula,
  occurrences,
  strongest,
  complete,
}: NonNullable<CheckResult["vacuity"]>): string[] {
  return [
    ...(complete && occurrences.length === 0 ? ["not vacuous: every atom matters"] : []),
    ...(strongest === formula
      ? []
      : [
          `${complete ? "the strongest formula of its shape that holds" : "this holds too"}: ${strongest}`,
        ]),
  ];
}

function headingOf({ kind, verdict }: CheckResult, trace: Trace): string {
  if (verdict === "fault") return `The way to the fault, ${lengthOf(trace)}`;
  if (verdict === "holds") return `Witness, ${lengthOf(trace)}`;
  const isBadPrefix = kind === "ltl" && trace.loop === null;
  return `Counterexample, ${lengthOf(trace)}${isBadPrefix ? ", after which nothing can save the formula" : ""}`;
}

const MOST_BLOCKED_SHOWN = 4;

function blockedLines({ blocked }: CheckResult): string[] {
  if (!blocked) return [];
  const ended = blocked.filter(({ atEnd }) => atEnd).map(({ process }) => process);
  const others = blocked.filter(({ atEnd }) => !atEnd);
  const lines = [
    ...others,
    ...blocked.filter(({ atEnd, transitions }) => atEnd && transitions.length > 0),
  ].flatMap(({ process, location, transitions }) => {
    if (transitions.length === 0)
      return location
        ? `${process} is at ${location}, which no transition leaves`
        : `${process} has no transitions`;
    const shown = transitions
      .slice(0, MOST_BLOCKED_SHOWN)
      .map((each) => `${textOfMove(each)} (line ${each.line}): ${each.whyDisabled}`);
    return transitions.length > shown.length
      ? [...shown, `${process}: and more; the simulator's "why" lists all`]
      : shown;
  });
  if (ended.length > 0)
    lines.push(
      `At a proper end: ${ended.join(", ")}. Not at one: ${others.map(({ process }) => process).join(", ")}.`,
    );
  return ["Why nothing can move:", ...lines.map((line) => `  ${line}`)];
}

function adviceOn(result: CheckResult): string[] {
  const { shortest, store } = result;
  const advice = fairnessAdvice(result);
  if (shortest === false)
    advice.push(
      store === "bdd"
        ? "There may be a shorter trace: only the explicit engine finds shortest lassos."
        : "A limit ended the search for a shorter trace.",
    );
  return advice;
}
