import { actionsOf, type Action } from "../../model/actions.js";
import type { ExpressionPool } from "../../model/expression.js";
import { RangeAnalysis } from "../../model/ranges.js";
import type { Model } from "../../model/system.js";
import { layOut, type Layout } from "./layout.js";
import { writeSuccessors } from "./successors.js";

/** A compiled model, as plain data. */
export interface Program {
  readonly model: Model;
  readonly actions: readonly Action[];
  readonly layout: Layout;
  readonly source: string;
}

export function compile(
  model: Model,
  pool: ExpressionPool,
): { program: Program; ranges: RangeAnalysis } {
  const actions = actionsOf(model, pool);
  const ranges = new RangeAnalysis(model, actions);
  const layout = layOut(model, (variable) => ranges.rangeOf(variable));
  const source = writeSuccessors(model, actions, layout);
  return { program: { model, actions, layout, source }, ranges };
}
