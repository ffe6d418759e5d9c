// The meaning of LTL, evaluated directly on an ultimately periodic run. It shares nothing with the
// automata and the tableau, and so can confirm what they find.

import {
  childrenOf,
  isPast,
  subformulasOf,
  type Atom,
  type Formula,
  type Window,
} from "./formula.js";

/** Positions 0 to `length - 1`, after which the run goes on at `loop`. */
export interface Lasso {
  readonly length: number;
  readonly loop: number;
}

type Truth = Uint8Array;

export function positionAfter({ length, loop }: Lasso, position: number): number {
  return position + 1 < length ? position + 1 : loop;
}

export function holdsOnLasso(
  formula: Formula,
  lasso: Lasso,
  isTrueAt: (atom: Atom, position: number) => boolean,
): boolean {
  return truthOnLasso(formula, lasso, isTrueAt)[0] === 1;
}

/** For each position, whether the formula holds on the run that begins there; so that is where its past ends. */
export function holdsOnSuffixes(
  formula: Formula,
  lasso: Lasso,
  isTrueAt: (atom: Atom, position: number) => boolean,
): (start: number) => boolean {
  if (!subformulasOf(formula).some(isPast)) {
    const truth = truthOnLasso(formula, lasso, isTrueAt);
    return (start) => truth[start] === 1;
  }
  const { length, loop } = lasso;
  return (start) => {
    const suffix = { length: length - Math.min(start, loop), loop: Math.max(0, loop - start) };
    return holdsOnLasso(formula, suffix, (atom, i) =>
      isTrueAt(atom, start + i < length ? start + i : start + i - length + loop),
    );
  };
}

function truthOnLasso(
  formula: Formula,
  given: Lasso,
  isTrueAt: (atom: Atom, position: number) => boolean,
): Truth {
  const period = given.length - given.loop;
  const delay = delayOf(formula, period);
  const lasso = { length: given.length + delay, loop: given.loop + delay };
  const inGiven = (i: number): number =>
    i < given.loop ? i : given.loop + ((i - given.loop) % period);
  const everywhere = (value: (position: number) => boolean | number): Truth =>
    new Uint8Array(lasso.length).map((_, i) => Number(value(i)));
  const not = (p: Truth): Truth => everywhere((i) => !p[i]);
  const always = everywhere(() => true);

  /** The least solution of `x(i) = q(i) or p(i) and x(i + 1)`. Two backward passes settle the loop, and so the rest. */
  function until(p: Truth, q: Truth, window?: Window): Truth {
    if (window) return within(window, p, q, (x, i) => x[positionAfter(lasso, i)]);
    const values = new Uint8Array(lasso.length);
    for (let pass = 0; pass < 2; pass++) {
      for (let i = lasso.length - 1; i >= 0; i--)
        values[i] = q[i] | (p[i] & values[positionAfter(lasso, i)]);
    }
    return values;
  }

  function since(p: Truth, q: Truth, window?: Window): Truth {
    if (window) return within(window, p, q, (x, i) => (i > 0 ? x[i - 1] : 0));
    let value = 0;
    return everywhere((i) => (value = q[i] | (p[i] & value)));
  }

  function within(
    [first, last]: Window,
    p: Truth,
    q: Truth,
    beside: (x: Truth, i: number) => number,
  ): Truth {
    let values = q;
    for (let step = last - 1; step >= 0; step--)
      values = everywhere((i) => (step >= first ? q[i] : 0) | (p[i] & beside(values, i)));
    return values;
  }

  function truth(part: Formula): Truth {
    if (part.kind === "constant") return everywhere(() => part.value);
    if (part.kind === "atom") return everywhere((i) => isTrueAt(part, inGiven(i)));
    const operands = childrenOf(part).map(truth);
    const [p, q] = operands;
    switch (part.kind) {
      case "!":
        return not(p);
      case "&&":
        return everywhere((i) => operands.every((each) => each[i]));
      case "||":
        return everywhere((i) => operands.some((each) => each[i]));
      case "->":
        return everywhere((i) => p[i] <= q[i]);
      case "<->":
        return everywhere((i) => p[i] === q[i]);
      case "X":
        return everywhere((i) => p[positionAfter(lasso, i)]);
      case "F":
        return until(always, p, part.window);
      case "G":
        return not(until(always, not(p), part.window));
      case "U":
        return until(p, q, part.window);
      case "R":
        return not(until(not(p), not(q)));
      case "W":
        return not(
          until(
            not(q),
            everywhere((i) => !p[i] && !q[i]),
          ),
        );
      case "M":
        return until(
          q,
          everywhere((i) => p[i] & q[i]),
        );
      case "Y":
        return everywhere((i) => i > 0 && p[i - 1]);
      case "Z":
        return everywhere((i) => i === 0 || p[i - 1]);
      case "O":
        return since(always, p, part.window);
      case "H":
        return not(since(always, not(p), part.window));
      case "S":
        return since(p, q, part.window);
      case "T":
        return not(since(not(p), not(q)));
      default:
        throw new Error(`${part.kind} is no operator of LTL`);
    }
  }

  return truth(formula);
}

/** So many steps after the run has begun to repeat, the past operators repeat too (Laroussinie, Markey and Schnoebelen, LICS 2002). */
function delayOf(formula: Formula, period: number): number {
  const ofOperands = childrenOf(formula).reduce(
    (most, each) => Math.max(most, delayOf(each, period)),
    0,
  );
  if (!isPast(formula)) return ofOperands;
  return ofOperands + ("window" in formula && formula.window ? formula.window[1] : period);
}
