// The meaning of LTL, evaluated directly on an ultimately periodic run. It shares nothing with the
// automata, and so can confirm what they find.

import type { Atom, Formula } from "./formula.js";

/** Positions 0 to `length - 1`, after which the run goes on at `loop`. */
export interface Lasso {
  readonly length: number;
  readonly loop: number;
}

export function positionAfter({ length, loop }: Lasso, position: number): number {
  return position + 1 < length ? position + 1 : loop;
}

export function holdsOnLasso(
  formula: Formula,
  lasso: Lasso,
  isTrueAt: (atom: Atom, position: number) => boolean,
): boolean {
  const everywhere = (value: (position: number) => boolean | number): Uint8Array =>
    new Uint8Array(lasso.length).map((_, i) => Number(value(i)));

  /** Solves `x(i) = unfold(i, x(i + 1))`. Two backward passes settle the loop, and so the rest. */
  function fixpoint(start: 0 | 1, unfold: (position: number, next: number) => number): Uint8Array {
    const values = new Uint8Array(lasso.length).fill(start);
    for (let pass = 0; pass < 2; pass++) {
      for (let i = lasso.length - 1; i >= 0; i--)
        values[i] = unfold(i, values[positionAfter(lasso, i)]);
    }
    return values;
  }

  function truth(part: Formula): Uint8Array {
    if (part.kind === "constant") return everywhere(() => part.value);
    if (part.kind === "atom") return everywhere((i) => isTrueAt(part, i));
    if ("operands" in part) {
      const all = part.operands.map(truth);
      return everywhere((i) =>
        part.kind === "&&" ? all.every((p) => p[i]) : all.some((p) => p[i]),
      );
    }
    if ("operand" in part) {
      const p = truth(part.operand);
      switch (part.kind) {
        case "!":
          return everywhere((i) => !p[i]);
        case "X":
          return everywhere((i) => p[positionAfter(lasso, i)]);
        case "F":
          return fixpoint(0, (i, next) => p[i] | next);
        case "G":
          return fixpoint(1, (i, next) => p[i] & next);
      }
    }
    const [p, q] = [truth(part.left), truth(part.right)];
    switch (part.kind) {
      case "->":
        return everywhere((i) => p[i] <= q[i]);
      case "<->":
        return everywhere((i) => p[i] === q[i]);
      case "U":
        return fixpoint(0, (i, next) => q[i] | (p[i] & next));
      case "W":
        return fixpoint(1, (i, next) => q[i] | (p[i] & next));
      case "M":
        return fixpoint(0, (i, next) => q[i] & (p[i] | next));
      case "R":
        return fixpoint(1, (i, next) => q[i] & (p[i] | next));
    }
  }

  return truth(formula)[0] === 1;
}
