// States and steps in words.

import type { TraceState, TraceStep } from "../index.js";

type Value = TraceState[string];

export function valueText(value: Value): string {
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  return typeof value === "object" ? JSON.stringify(value).replaceAll(",", ", ") : `${value}`;
}

/** Unless the state is one of `signals`, a string is a location. */
export function assignments(state: TraceState, signals: boolean = false): string[] {
  return Object.entries(state).map(([name, value]) =>
    typeof value === "string" && !signals ? `${name}.${value}` : `${name} = ${valueText(value)}`,
  );
}

/** Locations are left out, since the move names them. */
export function changes(before: TraceState, after: TraceState, signals: boolean = false): string[] {
  return Object.entries(after).flatMap(([name, value]) => {
    const old = before[name];
    if ((typeof value === "string" && !signals) || valueText(value) === valueText(old)) return [];
    if (!isNumbers(value) || !isNumbers(old)) return [`${name} = ${valueText(value)}`];
    return value.flatMap((element, i) =>
      element === old[i] ? [] : [`${name}[${i}] = ${element}`],
    );
  });
}

export function payloadOf({ message = [] }: TraceStep): string {
  return message.length > 1 ? `{${message.join(", ")}}` : message.join();
}

export function costOf({ cost, time }: TraceStep): string[] {
  return cost === undefined ? [] : [`cost ${cost}`, `time ${time}`];
}

/** Of a step of signals: who runs, and the inputs that differ from those of the step before; or its rule. */
export function choicesOf(
  { process, inputs = {}, rule, call, word }: TraceStep,
  before?: TraceStep,
): string[] {
  if (rule) return [`${rule.text} (line ${rule.line})`];
  if (call !== undefined) return [`call ${call}, folded`];
  if (word !== undefined) return [word || "ε"];
  const fresh = before?.inputs ? changes(before.inputs, inputs, true) : assignments(inputs, true);
  if (process === undefined && fresh.length === 0 && before?.inputs) return ["same input"];
  return [
    ...(process === undefined ? [] : [`${process} runs`]),
    ...fresh.map((each, i) => (i === 0 ? `input ${each}` : each)),
  ];
}

/** One for each transition of the step. */
export function movesOf(step: TraceStep, withLines: boolean = true): string[] {
  if (step.transitions.length === 0 && choicesOf(step).length > 0)
    return [choicesOf(step).join(", ")];
  return step.transitions.map(({ process, from, to, line, sync }) => {
    const communication =
      sync && step.channel
        ? ` ${step.channel}${sync === "send" ? "!" : "?"}${payloadOf(step)}`
        : "";
    return `${process}: ${from} -> ${to}${communication}${withLines ? ` (line ${line})` : ""}`;
  });
}

/** Words separated by commas, in lines of at most `width` where they fit. */
export function wrapped(
  words: readonly string[],
  width: number,
  first: string = "",
  margin: string = "",
): string[] {
  const lines = [first];
  words.forEach((word, i) => {
    const text = i < words.length - 1 ? `${word},` : word;
    const last = lines[lines.length - 1];
    if (last === "" || last.length + text.length < width)
      lines[lines.length - 1] += last === "" ? text : ` ${text}`;
    else lines.push(margin + text);
  });
  return lines;
}

function isNumbers(value: Value): value is readonly number[] {
  return Array.isArray(value) && typeof value[0] === "number";
}
