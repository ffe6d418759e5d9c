import type { Trace } from "../index.js";
import { append } from "../util/arrays.js";
import { textOfEvents } from "../util/value-text.js";
import { presentationOf } from "./presentation.js";
import { costOf, valueText, wrapped } from "./state-text.js";
import { counted, printable, type Paint } from "./style.js";

const LINE_WIDTH = 100;
/** On each side of the start, the loop's start and the end. */
const STEPS_KEPT = 15;
const WIDEST_ALIGNED_MOVE = 56;
const MOST_ATOMS_NAMED = 20;
const MOST_CALLS_SHOWN = 40;

/** The initial state whole, and then for each step who moved and what changed. Of more than `mostSteps`, only a few. */
export function traceLines(trace: Trace, paint: Paint, mostSteps: number = Infinity): string[] {
  const { states, steps, loop, growth, calls = [] } = trace;
  // A lone quantifier is the whole property, and the heading has it already. The steps show the events.
  const atoms = (trace.atoms ?? []).filter(
    ({ text, isEvent }, _, { length }) =>
      !isEvent && (length > 1 || loop !== null || !text.startsWith("forall (")),
  );
  const { assignments, changes, moves: movesOf, wrapsChanges } = presentationOf(trace);
  const numberWidth = Math.max(3, `${steps.length}`.length);
  const margin = " ".repeat(numberWidth + 4);
  const landmarks = [0, loop ?? 0, steps.length];
  const isFolded = (i: number): boolean =>
    steps.length > mostSteps &&
    landmarks.every((mark) => i < mark - STEPS_KEPT || i >= mark + STEPS_KEPT);
  const moves = new Map<number, string[]>();
  steps.forEach((step, i) => {
    if (isFolded(i)) return;
    const before = i > 0 && i !== loop && !isFolded(i - 1) ? steps[i - 1] : undefined;
    const events = step.events ? [`[${printable(textOfEvents(step.events))}]`] : [];
    moves.set(i, [...events, ...movesOf(step, before)]);
  });
  const moveWidth = [...moves.values()]
    .flat()
    .reduce(
      (widest, { length }) => Math.max(widest, length <= WIDEST_ALIGNED_MOVE ? length : 0),
      0,
    );
  const lines = wrapped(
    assignments(states[0]),
    LINE_WIDTH,
    `  ${"0".padStart(numberWidth)}  initially`,
    `${margin}  `,
  );

  const atomLines = (now: number, before?: number): string[] => {
    const hasChanged = ({ values }: { values: readonly unknown[] }): boolean =>
      values[now] !== null && (before === undefined || values[now] !== values[before]);
    const changed = new Set([
      ...(trace.definitions ?? [])
        .filter(hasChanged)
        .map(({ name, values }) => `${name} = ${valueText(values[now] ?? "")}`),
      ...atoms
        .filter(hasChanged)
        .map(({ text, values }) =>
          values[now] ? text : `!${text.includes(" ") ? `(${text})` : text}`,
        ),
    ]);
    const literals = [...changed].slice(0, MOST_ATOMS_NAMED);
    if (changed.size > literals.length) literals.push("…");
    return literals.length > 0
      ? [margin + paint("yellow", `  now ${printable(literals.join(", "))}`)]
      : [];
  };
  append(lines, atomLines(0));

  steps.forEach((step, i) => {
    if (isFolded(i)) {
      if (!isFolded(i - 1)) lines.push(margin + paint("faint", "⋮ steps left out; --json has all"));
      return;
    }
    if (i === loop && !step.stuttering)
      lines.push(margin + paint("cyan", "── loop: these steps repeat for ever ──"));
    const number = `  ${`${i + 1}`.padStart(numberWidth)}  `;
    if (step.stuttering) {
      lines.push(
        `${number}${paint("yellow", "deadlock")}: no step is possible, so this state repeats for ever (stuttering)`,
      );
      return;
    }
    const changed = changes(states[i], states[i + 1] ?? growth?.state ?? states[loop ?? 0], step);
    const isSelfLoop =
      !step.lost && changed.length === 0 && step.transitions.every(({ from, to }) => from === to);
    const effect = isSelfLoop
      ? paint("faint", "(nothing changes)")
      : changed.map((each) => paint("bold", each)).join(", ");
    const note = [effect, ...costOf(step).map((each) => paint("cyan", each))]
      .filter(Boolean)
      .join(", ");
    moves.get(i)?.forEach((move, j, { length }) => {
      const start = moveWidth > 0 || move ? `${move.padEnd(moveWidth)}  ` : "";
      const text = j === length - 1 && note ? start + note : move;
      const lead = j === 0 ? number : margin;
      if (!wrapsChanges || changed.length === 0 || j < length - 1) lines.push(lead + text);
      else
        append(
          lines,
          wrapped(
            [...changed, ...costOf(step)],
            LINE_WIDTH,
            (lead + start).slice(0, -1),
            `${margin}  `,
          ),
        );
    });
    append(lines, atomLines(i + 1 < states.length ? i + 1 : (loop ?? 0), i));
  });

  if (loop !== null && !steps[loop].stuttering)
    lines.push(margin + paint("cyan", `── ${loopText(trace)} ──`));
  if (steps.length > 0 && (loop === null || steps[loop].stuttering)) {
    append(
      lines,
      wrapped(
        assignments(states[states.length - 1]),
        LINE_WIDTH,
        `${margin}finally`,
        `${margin}  `,
      ),
    );
  }
  return [...lines, ...callLines(calls).map((line) => (line ? margin + line : line))];
}

/** Where a loop ends. */
export function loopText({ loop, growth }: Pick<Trace, "loop" | "growth">): string {
  const when = loop === 0 ? "it began in" : `after step ${loop}`;
  return growth
    ? `back at the head ${when}, over a stack that grows by ${counted(growth.symbols, "symbol")} in each round`
    : `back in the state ${when}`;
}

/** The outermost first. */
function callLines(calls: NonNullable<Trace["calls"]>): string[] {
  if (calls.length === 0) return [];
  const shown = calls
    .slice(-MOST_CALLS_SHOWN)
    .reverse()
    .map(
      ({ rule, calls: inner, length }, i) =>
        `call ${calls.length - i}, ${counted(length, "step")}: ${printable(rule.text)} (line ${rule.line})${inner.map((each) => `, then call ${each}`).join("")}`,
    );
  const rest =
    calls.length > shown.length
      ? [`and ${calls.length - shown.length} more, which --json lists`]
      : [];
  return ["", "A call runs until the symbol on top is popped:", ...shown, ...rest];
}
