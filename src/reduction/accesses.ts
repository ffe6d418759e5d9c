// Which parts of the state an expression reads, and whether reading them can go wrong.

import { operandsOf, partsOf, type Expression, type Place } from "../dve/expression.js";
import type { Range, Variable } from "../dve/model.js";
import { isConnective, isDivision } from "../dve/operators.js";
import type { Bounds } from "../system/bounds.js";
import { contains, exactly } from "../system/intervals.js";

/** Some of the elements of a variable. */
export interface Access {
  readonly variable: Variable;
  readonly elements: Range;
}

export function accessTo({ variable, index }: Place, bounds: Bounds): Access {
  return { variable, elements: bounds.of(index) };
}

/** An index is a read too. */
export function readsOf(expressions: readonly Expression[], bounds: Bounds): Access[] {
  return [...partsOf(expressions)].flatMap((part) =>
    part.kind === "place" && part.variable.role !== "message" ? [accessTo(part, bounds)] : [],
  );
}

export function overlaps(a: Access, b: Access): boolean {
  return (
    a.variable === b.variable &&
    a.elements.min <= b.elements.max &&
    b.elements.min <= a.elements.max
  );
}

export function firstOverlap(
  some: readonly Access[],
  others: readonly Access[],
): Access | undefined {
  return some.find((a) => others.some((b) => overlaps(a, b)));
}

/** Whether an index may be out of range, or a divisor zero, in some state within the bounds. */
export function mayFault(expression: Expression, bounds: Bounds): boolean {
  if (expression.kind === "binary" && isConnective(expression.operator)) {
    const { operator, left, right } = expression;
    if (mayFault(left, bounds)) return true;
    if (!mayFault(right, bounds)) return false;
    const whenRightIsRead = bounds.copy();
    return whenRightIsRead.assume(left, operator !== "||") && mayFaultAtAll(right, whenRightIsRead);
  }
  return (
    isRisky(expression, bounds) ||
    operandsOf(expression).some((operand) => mayFault(operand, bounds))
  );
}

/** The same without regard to early stops, which keeps the work from doubling at every level. */
function mayFaultAtAll(expression: Expression, bounds: Bounds): boolean {
  return [...partsOf([expression])].some((part) => isRisky(part, bounds));
}

function isRisky(part: Expression, bounds: Bounds): boolean {
  if (part.kind === "place")
    return !contains({ min: 0, max: part.variable.initial.length - 1 }, bounds.of(part.index));
  return (
    part.kind === "binary" &&
    isDivision(part.operator) &&
    contains(bounds.of(part.right), exactly(0))
  );
}
