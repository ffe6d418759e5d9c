import {
  initialStateOf,
  savedRuns,
  type Model,
  type ModelState,
  type SimulationOptions,
  type Successor,
  type TraceStep,
} from "../../index.js";
import { presentationOf } from "../../report/presentation.js";
import { movesOf } from "../../report/state-text.js";
import { counted } from "../../report/style.js";
import { reasonText, type Shown } from "../../report/summary.js";
import type { Reply, Walk } from "../protocol.js";

const MOST_LISTED = 100;

export function simulated(
  model: Model,
  { initially, start, path, only }: Walk,
  definitions: SimulationOptions["definitions"],
): Pick<Reply, "choices" | "hasMore"> & { shown: Shown } {
  const stepsFrom = (state: ModelState, where: string, most: number): Successor[] =>
    state.successors({ where: where.trim() || undefined, most });
  const first = start
    ? beginningOf(model, start, definitions)
    : {
        states: [initialStateOf(model, { definitions, where: initially.trim() || undefined })],
        steps: [],
      };
  const [states, { steps }] = [first.states.map(({ values }) => values), first];
  let here = first.states[first.states.length - 1];
  for (const taken of path) {
    const { step, next } = stepsFrom(here, taken.only, taken.choice + 1)[taken.choice];
    states.push((here = next as ModelState).values);
    steps.push(step);
  }
  const successors = stepsFrom(here, only, MOST_LISTED + 1);
  const { failedAssertion } = here;
  const { changes } = presentationOf(here);
  const isStuck = successors.length === 0 && stepsFrom(here, "", 1).length === 0;
  const failure = failedAssertion
    ? {
        text: reasonText(failedAssertion),
        lines: failedAssertion.line ? [failedAssertion.line] : [],
      }
    : isStuck
      ? { text: here.whyStuck?.() ?? "deadlock: no step is possible", lines: [] }
      : undefined;
  return {
    hasMore: successors.length > MOST_LISTED,
    choices: successors.slice(0, MOST_LISTED).map(({ step, next, fault }) => ({
      move: movesOf(step).join(" with "),
      effect: next ? changes(here.values, next.values, step).join(", ") : `fault: ${fault}`,
      isFault: !next,
    })),
    shown: {
      trace: { signals: here.signals, types: here.types, states, steps, loop: null },
      summary: {
        ...{ verdict: "simulation", tone: "neutral", subject: "", failure },
        ...{ reasons: [], cautions: [], facts: [], advice: [] },
        heading: `The run so far, ${counted(steps.length, "step")}`,
      },
    },
  };
}

/** The step by which a deadlock repeats is none of the model's. */
function beginningOf(
  model: Model,
  { result, length }: NonNullable<Walk["start"]>,
  definitions: SimulationOptions["definitions"],
): { states: ModelState[]; steps: TraceStep[] } {
  const [run] = savedRuns(model, JSON.stringify({ format: 1, results: [result] }), { definitions });
  const steps = run.steps.slice(0, length).filter(({ stuttering }) => !stuttering);
  const states = run.loop === null ? run.states : [...run.states, run.states[run.loop]];
  return { states: states.slice(0, steps.length + 1), steps };
}
