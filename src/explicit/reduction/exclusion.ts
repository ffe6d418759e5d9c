import type { Expression } from "../../model/expression.js";
import { isComparison, MIRRORED, NEGATED, type Comparison } from "../../model/operators.js";
import type { Footprint } from "./footprint.js";

/** Comparing more guards of two actions would take long. */
const MOST_COMPARED_PAIRS = 10_000;

/** Whether there may be a state in which both actions are enabled. */
export function mayMeet(a: Footprint, b: Footprint): boolean {
  if (a.action.isCommitted !== b.action.isCommitted || a.bounds.excludes(b.bounds)) return false;
  if (a.guards.length * b.guards.length > MOST_COMPARED_PAIRS) return true;
  return !a.guards.some((one) =>
    b.guards.some((other) => contradict(relationOf(one), relationOf(other))),
  );
}

/** A test as a comparison; a plain value is compared with nothing, which stands for zero. */
interface Relation {
  readonly left: Expression;
  readonly comparison: Comparison;
  readonly right?: Expression;
}

function relationOf(test: Expression): Relation {
  if (test.kind === "unary" && test.operator === "!") {
    const relation = relationOf(test.operand);
    return { ...relation, comparison: NEGATED[relation.comparison] };
  }
  if (test.kind !== "binary" || !isComparison(test.operator))
    return { left: test, comparison: "!=" };
  const { left, operator, right } = test;
  return left.id <= right.id
    ? { left, comparison: operator, right }
    : { left: right, comparison: MIRRORED[operator], right: left };
}

/** The outcomes that each comparison allows, one bit each: less, equal, greater. */
const OUTCOMES: Record<Comparison, number> = {
  "<": 0b100,
  "<=": 0b110,
  "==": 0b010,
  "!=": 0b101,
  ">=": 0b011,
  ">": 0b001,
};

function contradict(a: Relation, b: Relation): boolean {
  return (
    a.left === b.left &&
    a.right === b.right &&
    (OUTCOMES[a.comparison] & OUTCOMES[b.comparison]) === 0
  );
}
