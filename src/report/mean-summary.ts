import type { MeanReport } from "../index.js";
import { parameterLines } from "./search-text.js";
import { counted } from "./style.js";
import { lengthOf, reasonText, type Shown, type Summary } from "./summary.js";

export function meanResults({
  parameters,
  property,
  min,
  max,
  reason,
  fault,
  states,
  transitions,
  seconds,
}: MeanReport): Shown[] {
  const common: Omit<Summary, "verdict" | "tone" | "subject"> = {
    reasons: [
      ...(reason ? [reasonText(reason)] : []),
      ...(property === undefined ? [] : [`over the runs of ${property}`]),
      ...parameterLines(parameters),
    ],
    cautions: [],
    facts: [
      `${counted(states, "state")}, ${counted(transitions, "transition")}, ${seconds.toFixed(2)} s`,
    ],
    advice: [],
  };
  const subject = "mean cost";
  if (fault)
    return [
      {
        summary: {
          ...common,
          verdict: "fault",
          tone: "bad",
          subject,
          heading: `The way to the fault, ${lengthOf(fault)}`,
        },
        trace: fault,
      },
    ];
  if (reason)
    return [{ summary: { ...common, verdict: "unknown", tone: "doubtful", subject }, trace: null }];
  if (!min || !max)
    return [
      {
        summary: {
          ...common,
          verdict: "no cycle",
          tone: "neutral",
          subject: "there is no mean cost",
        },
        trace: null,
      },
    ];
  return Object.entries({ least: min, greatest: max }).map(
    ([verdict, { value, trace, onlyApproached }]) => {
      const [numerator, denominator] = value.split("/").map(Number);
      const rounded = denominator ? ` (${Number((numerator / denominator).toPrecision(4))})` : "";
      return {
        summary: {
          ...common,
          verdict,
          tone: "neutral",
          subject: `${value}${rounded} per unit of time`,
          heading: `A run that attains it, ${lengthOf(trace)}`,
          advice: onlyApproached
            ? [
                "This run does not count itself. Those that do may stay in its loop for as long as they like.",
              ]
            : [],
        },
        trace,
      };
    },
  );
}
