import type { CheckResult } from "../index.js";
import { movesOf } from "./state-text.js";

type Tree = NonNullable<CheckResult["tree"]>;

/** One line for each node, below that of which it is a reason. */
export function treeLines({ step, formula, value, because, omitted }: Tree): string[] {
  const isModality = /^(<\w+>|\[\w+\])/.test(formula);
  const isLeaf = because.length === 0 && !omitted;
  const where = step ? `after ${movesOf(step).join(" with ")}, ` : "";
  const line = `${where}${formula} is ${value}${isModality && isLeaf ? ": there is no such step" : ""}`;
  return [
    line,
    ...[...because.flatMap(treeLines), ...(omitted ? [`and ${omitted} more`] : [])].map(
      (each) => `  ${each}`,
    ),
  ];
}
