// What a result assumes, and what more would rule its counterexample out.

import type { CheckResult } from "../index.js";
import { groupedBy } from "../util/arrays.js";
import { textOfMove } from "../util/value-text.js";

type Context = NonNullable<CheckResult["context"]>;
type FairnessMark = NonNullable<CheckResult["ruledOutBy"]>[number];

const MOST_ALTERNATIVES = 3;

export function assumptionLines({
  fairness,
  declaredFairness = [],
  fairWhen = [],
}: Context): string[] {
  const commanded =
    fairness && fairness !== "none"
      ? [fairness.includes("-") ? fairness.replace("-", " fairness to ") : `${fairness} fairness`]
      : [];
  const assumed = [
    ...(declaredFairness.length > 0 ? [declaredFairness.join(", ")] : []),
    ...commanded,
    ...fairWhen.map((each) => `${each} infinitely often`),
  ];
  return [
    ...(fairness === "none" ? ["without the fairness that the model declares"] : []),
    ...(assumed.length > 0 ? [`assuming ${assumed.join(" and ")}`] : []),
  ];
}

export function fairnessAdvice({ starved = [], ruledOutBy = [] }: CheckResult): string[] {
  const ofProcesses = [...groupedBy(starved, (each) => each.ruledOutBy)]
    .sort(([a], [b]) => b.localeCompare(a))
    .map(([strength, some]) => {
      const names = some.map(({ process }) => process);
      const mark = strength === "weak" ? "fair" : "strong fair";
      const declaration = `${mark} process ${names[0].replace(/\(.*/, "")}`;
      return `The loop starves ${names.join(", ")}, which could move ${howOften(mark)}: \`${declaration}\` rules this run out.`;
    });
  const [best, ...others] = ruledOutBy;
  if (!best) return ofProcesses;
  const remedy = best.isDeclared
    ? "the model's own fairness rules this run out"
    : `\`${best.mark}\` ${best.isStronger ? "in place of its `fair`" : "on that one transition"} rules this run out`;
  const sentence = `The loop never takes ${placeOf(best)}, although it could ${howOften(best.mark)}: ${remedy}.`;
  // The other marks mostly force a bystander to move, which mends nothing.
  if (best.isDeclared ?? best.isStronger) return [sentence];
  const alternatives = others
    .slice(0, MOST_ALTERNATIVES)
    .map((each) => `\`${each.mark}\` on ${placeOf(each)}`);
  const rest = others.length - alternatives.length;
  return [
    ...ofProcesses,
    sentence,
    ...(others.length > 0
      ? [
          `So does ${[...alternatives, ...(rest > 0 ? [`a mark on one of ${rest} more`] : [])].join(", or ")}.`,
        ]
      : []),
  ];
}

function placeOf(transition: FairnessMark): string {
  return `${textOfMove(transition)} (line ${transition.line})`;
}

function howOften(mark: FairnessMark["mark"]): string {
  return mark === "fair" ? "all the time" : "again and again";
}
