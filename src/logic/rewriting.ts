import { implies, isEventual, isUniversal } from "./implication.js";
import type { Normal, NormalForms } from "./normal-form.js";

/** Gives an equivalent and simpler formula, or nothing if it does not apply. */
export type Rule = (f: Normal, forms: NormalForms) => Normal | undefined | false;

/**
 * Each rule is also applied to the negation of a formula, which gives its dual for free. The tests
 * hold every one of them against direct evaluation.
 */
export const RULES: Readonly<Record<string, Rule>> = {
  "f U g = f W g = g, if f implies g": (f, forms) =>
    (f.kind === "U" || f.kind === "W") && implies(f.left, f.right, forms) && f.right,

  "f U g = g, if g is eventual": (f, forms) =>
    f.kind === "U" && isEventual(f.right, forms) && f.right,

  "f U g = F g and f W g = true, if !g implies f": (f, forms) =>
    (f.kind === "U" || f.kind === "W") &&
    (f.kind === "W" || f.left !== forms.true) &&
    implies(forms.not(f.right), f.left, forms) &&
    (f.kind === "U" ? forms.eventually(f.right) : forms.true),

  "f W false = G f": (f, forms) =>
    f.kind === "W" && f.right === forms.false && forms.always(f.left),

  "f W g = f || g, if f is universal": (f, forms) =>
    f.kind === "W" && isUniversal(f.left, forms) && forms.junction("||", [f.left, f.right]),

  "f U (g U h) = f U h, if g implies f": (f, forms) =>
    f.kind === "U" &&
    f.right.kind === "U" &&
    implies(f.right.left, f.left, forms) &&
    forms.until("U", f.left, f.right.right),

  "F (f || F g) = F (f || g)": (f, forms) => {
    const body = operandOfF(f, forms);
    if (body?.kind !== "||" || !body.operands.some((each) => operandOfF(each, forms)))
      return undefined;
    return forms.eventually(
      forms.junction(
        "||",
        body.operands.map((each) => operandOfF(each, forms) ?? each),
      ),
    );
  },

  "X f = f, if f is eventual and universal": (f, forms) =>
    f.kind === "X" && isEventual(f.operand, forms) && isUniversal(f.operand, forms) && f.operand,

  "X f U X g = X (f U g)": (f, forms) =>
    f.kind === "U" &&
    f.right.kind === "X" &&
    (f.left.kind === "X" || f.left === forms.true) &&
    forms.next(forms.until("U", f.left.kind === "X" ? f.left.operand : f.left, f.right.operand)),

  "F (f && g) = F f && g, if g is eventual and universal": (f, forms) => {
    const body = operandOfF(f, forms);
    if (body?.kind !== "&&") return undefined;
    const lasting = body.operands.filter(
      (each) => isEventual(each, forms) && isUniversal(each, forms),
    );
    const rest = forms.junction(
      "&&",
      body.operands.filter((each) => !lasting.includes(each)),
    );
    return lasting.length > 0 && forms.junction("&&", [forms.eventually(rest), ...lasting]);
  },

  "f || g = g, if f implies g; true, if !f does": (f, forms) => {
    if (f.kind !== "||" || f.operands.length > MOST_COMPARED_OPERANDS) return undefined;
    for (const one of f.operands) {
      const others = f.operands.filter((each) => each !== one);
      if (others.some((other) => implies(forms.not(one), other, forms))) return forms.true;
      if (others.some((other) => implies(one, other, forms))) return forms.junction("||", others);
    }
    return undefined;
  },

  "F G f || F G g = F (G f || G g)": (f, forms) =>
    joinDisjuncts(
      f,
      forms,
      (each) => (operandOfG(operandOfF(each, forms), forms) ? operandOfF(each, forms) : undefined),
      (any) => forms.eventually(any),
    ),

  "G F f || G F g = G F (f || g)": (f, forms) =>
    joinDisjuncts(
      f,
      forms,
      (each) => operandOfF(operandOfG(each, forms), forms),
      (any) => forms.always(forms.eventually(any)),
    ),
};

/** Replaces the disjuncts that have a body by one that wraps the disjunction of those bodies. */
function joinDisjuncts(
  f: Normal,
  forms: NormalForms,
  bodyOf: (disjunct: Normal) => Normal | undefined,
  wrap: (any: Normal) => Normal,
): Normal | undefined {
  const bodies = f.kind === "||" ? f.operands.flatMap((each) => bodyOf(each) ?? []) : [];
  if (f.kind !== "||" || bodies.length < 2) return undefined;
  return forms.junction("||", [
    wrap(forms.junction("||", bodies)),
    ...f.operands.filter((each) => !bodyOf(each)),
  ]);
}

function operandOfG(f: Normal | undefined, forms: NormalForms): Normal | undefined {
  return f?.kind === "R" && f.left === forms.false ? f.right : undefined;
}

const MOST_COMPARED_OPERANDS = 24;

function operandOfF(f: Normal | undefined, forms: NormalForms): Normal | undefined {
  return f?.kind === "U" && f.left === forms.true ? f.right : undefined;
}

/** Applies the rules from the inside out, until none applies. */
export function rewrite(formula: Normal, forms: NormalForms): Normal {
  const done = new Map<Normal, Normal>();
  function simplify(f: Normal): Normal {
    let result = done.get(f);
    if (!result) {
      // Should rules ever lead in a circle, this ends it.
      done.set(f, f);
      const rebuilt = forms.map(f, simplify);
      const simpler = firstRewrite(rebuilt, forms);
      done.set(f, (result = simpler ? simplify(simpler) : rebuilt));
    }
    return result;
  }
  return simplify(formula);
}

function firstRewrite(f: Normal, forms: NormalForms): Normal | undefined {
  for (const rule of Object.values(RULES)) {
    const direct = rule(f, forms);
    if (direct) return direct;
    const dual = rule(forms.not(f), forms);
    if (dual) return forms.not(dual);
  }
  return undefined;
}
