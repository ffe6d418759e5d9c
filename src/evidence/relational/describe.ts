// Frames in the names of the model, and back.

import type { TraceState, TraceStep } from "../../interfaces/trace.js";
import type { Objection } from "../../model/relational/interpreter.js";
import {
  stateVariablesOf,
  type Constraint,
  type RelationalSystem,
} from "../../model/relational/system.js";
import {
  codeIn,
  codeOfLabel,
  labelOfCode,
  setCode,
  type Frame,
  type Signal,
} from "../../model/terms/signal.js";
import { Valuation } from "../../model/terms/valuation.js";
import { lineAt } from "../../text/source.js";
import type { Finding } from "../findings.js";

const MOST_CONSTRAINTS_NAMED = 6;

export function inputsOf({ signals, selector }: RelationalSystem): Signal[] {
  return signals.filter((each) => each.isInput && each !== selector);
}

function valuesOf(signals: readonly Signal[], frame: Frame): TraceState {
  return Object.fromEntries(
    signals.map((each) => [each.name, labelOfCode(each, codeIn(frame, each))]),
  );
}

export function describeState(system: RelationalSystem, frame: Frame): TraceState {
  return valuesOf(stateVariablesOf(system), frame);
}

export function describeStep(system: RelationalSystem, frame: Frame): TraceStep {
  const [inputs, { selector }] = [inputsOf(system), system];
  return {
    transitions: [],
    ...(selector && { process: `${labelOfCode(selector, codeIn(frame, selector))}` }),
    ...(inputs.length > 0 && { inputs: valuesOf(inputs, frame) }),
  };
}

/** Writes saved values into a frame. Says what does not fit. */
export function readValues(
  saved: TraceState,
  signals: readonly Signal[],
  frame: Frame,
  isNext: boolean,
): string | undefined {
  const values = new Map(Object.entries(saved));
  for (const signal of signals) {
    if (!values.has(signal.name)) return `the trace has no ${signal.name}`;
    const code = codeOfLabel(signal, values.get(signal.name));
    if (code === undefined)
      return `${signal.name} cannot be ${JSON.stringify(values.get(signal.name))}`;
    setCode(frame, signal, isNext, code);
    values.delete(signal.name);
  }
  const [stray] = values.keys();
  return values.size > 0 ? `the model has no ${stray}` : undefined;
}

export function describeConstraints(constraints: readonly Objection["constraint"][]): string {
  const nameOf = ({ name, place }: Partial<Constraint>): string =>
    place ? `${name} (line ${lineAt(place)})` : `${name}`;
  const names = constraints.slice(0, MOST_CONSTRAINTS_NAMED).map(nameOf);
  if (constraints.length > names.length) names.push(`${constraints.length - names.length} more`);
  return names.length > 1
    ? `${names.slice(0, -1).join(", ")} and ${names[names.length - 1]}`
    : names[0];
}

export function faultOf(
  objection: Objection | undefined,
  frame: Frame,
  prefix: string = "",
): Finding | undefined {
  if (!objection?.fault) return undefined;
  const { fault, constraint } = objection;
  const advice = fault.site.advice ? `; ${fault.site.advice}` : "";
  const message = `${prefix}${new Valuation(frame).explain(fault)}, in ${constraint.name}${advice}`;
  return { verdict: "fault", reason: { message, line: lineAt(fault.site.place) } };
}
