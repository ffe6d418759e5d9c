// What can be told of formulas from their form alone. Every "yes" is certain; a "no" is not.

import type { Normal, NormalForms } from "./normal-form.js";

/** Deeper comparisons seldom succeed, and could take exponential time. */
const MAX_DEPTH = 6;

/** Somenzi and Bloem's syntactic implication (CAV 2000), with W and M. */
export function implies(
  f: Normal,
  g: Normal,
  forms: NormalForms,
  depth: number = MAX_DEPTH,
): boolean {
  if (f === g || f === forms.false || g === forms.true) return true;
  if (f.kind === "label" && g.kind === "label") return forms.labels.implies(f.label, g.label);
  if (depth === 0) return false;
  const is = (a: Normal, b: Normal): boolean => implies(a, b, forms, depth - 1);

  if (g.kind === "&&") return g.operands.every((each) => is(f, each));
  if (f.kind === "||") return f.operands.every((each) => is(each, g));
  if (g.kind === "||" && g.operands.some((each) => is(f, each))) return true;
  if (f.kind === "&&" && f.operands.some((each) => is(each, g))) return true;
  if (f.kind === "X" && g.kind === "X") return is(f.operand, g.operand);

  if ((g.kind === "U" || g.kind === "W") && is(f, g.right)) return true;
  if ((f.kind === "R" || f.kind === "M") && is(f.right, g)) return true;
  if ((g.kind === "R" || g.kind === "M") && is(f, g.left) && is(f, g.right)) return true;
  if ((f.kind === "U" || f.kind === "W") && is(f.left, g) && is(f.right, g)) return true;
  if (!("left" in f && "left" in g)) return false;
  const isWeakerKind =
    f.kind === g.kind || `${f.kind}${g.kind}` === "UW" || `${f.kind}${g.kind}` === "MR";
  return isWeakerKind && is(f.left, g.left) && is(f.right, g.right);
}

/** Whether a run that satisfies it still does with anything put in front (Etessami and Holzmann, 2000). */
export function isEventual(f: Normal, forms: NormalForms, depth: number = MAX_DEPTH): boolean {
  if (f.kind === "label" || depth === 0) return f === forms.true || f === forms.false;
  const is = (part: Normal): boolean => isEventual(part, forms, depth - 1);
  if (f.kind === "X") return is(f.operand);
  if ("operands" in f) return f.operands.every(is);
  return (f.kind === "U" && f.left === forms.true) || (is(f.left) && is(f.right));
}

/** Whether it stays true with any beginning cut off. */
export function isUniversal(f: Normal, forms: NormalForms): boolean {
  return isEventual(forms.not(f), forms);
}
