// A symbolic tableau for LTL with the past (after Clarke, Grumberg and Hamaguchi, CAV 1994). It has
// about one bit for each temporal operator. Negations are pushed inwards, and a bit only promises
// that its formula holds: it may be false even so, which keeps the diagrams small (Rozier and Vardi, FM 2011).

import {
  childrenOf,
  isTemporal,
  subformulasOf,
  type Formula,
  type Window,
} from "../../logic/formula.js";
import type { BddManager } from "../bdd/manager.js";
import { FALSE, not, TRUE, type Bdd } from "../bdd/node-table.js";

export interface TableauHost {
  readonly bdd: BddManager;
  spareBit(index: number): number;
  /** The steps on which a formula without temporal operators is true. */
  stepsWhere(formula: Formula): Bdd;
}

/** Its fair runs, beside a run of the model, exist exactly if the formula is false on that run. */
export class Tableau {
  readonly bits: number[] = [];
  readonly steps: Bdd[] = [];
  readonly justice: Bdd[] = [];
  initial: Bdd = TRUE;
  private readonly bdd: BddManager;
  private readonly known = [new Map<Formula, Bdd>(), new Map<Formula, Bdd>()];

  constructor(
    formula: Formula,
    private readonly host: TableauHost,
  ) {
    this.bdd = host.bdd;
    const start = this.promise(this.claim(formula, false));
    this.initial = this.bdd.and(this.initial, this.bdd.variable(start));
  }

  /** A condition on a step, which implies that from there on the formula has this value. */
  private claim(formula: Formula, value: boolean): Bdd {
    const known = this.known[Number(value)];
    if (!known.has(formula)) known.set(formula, this.expand(formula, value));
    return known.get(formula) as Bdd;
  }

  private expand(formula: Formula, value: boolean): Bdd {
    const { bdd } = this;
    if (
      formula.kind === "atom" ||
      formula.kind === "constant" ||
      !subformulasOf(formula).some(isTemporal)
    )
      return value ? this.host.stepsWhere(formula) : not(this.host.stepsWhere(formula));
    const [a, b] = childrenOf(formula);
    const claim = (part: Formula): Bdd => this.claim(part, value);
    const either = (claims: Bdd[]): Bdd => (value ? bdd.any(claims) : bdd.all(claims));
    const both = (claims: Bdd[]): Bdd => (value ? bdd.all(claims) : bdd.any(claims));
    const [always, never] = value ? [TRUE, FALSE] : [FALSE, TRUE];

    // Negating the value turns a least fixpoint into a greatest, and `either` into `both`.
    switch (formula.kind) {
      case "!":
        return this.claim(a, !value);
      case "&&":
        return both(formula.operands.map(claim));
      case "||":
        return either(formula.operands.map(claim));
      case "->":
        return either([this.claim(a, !value), claim(b)]);
      case "<->":
        return bdd.any(
          [true, false].map((first) =>
            bdd.and(this.claim(a, first), this.claim(b, first === value)),
          ),
        );
      case "X":
        return this.next(claim(a));
      case "Y":
      case "Z":
        return this.previous(() => claim(a), value === (formula.kind === "Y"));
      case "F":
      case "G":
        return this.future(
          formula.kind === "F" ? always : never,
          claim(a),
          value === (formula.kind === "F"),
          formula.window,
        );
      case "U":
      case "R":
        return this.future(claim(a), claim(b), value === (formula.kind === "U"), formula.window);
      case "W":
      case "M": {
        const goal = (formula.kind === "W" ? either : both)([claim(a), claim(b)]);
        return this.future(claim(b), goal, value === (formula.kind === "M"));
      }
      case "O":
      case "H":
        return this.past(
          formula.kind === "O" ? always : never,
          claim(a),
          value === (formula.kind === "O"),
          formula.window,
        );
      case "S":
      case "T":
        return this.past(claim(a), claim(b), value === (formula.kind === "S"), formula.window);
      default:
        throw new Error(`${formula.kind} is no operator of LTL`);
    }
  }

  /** `p U q` if it `isStrong`, and else `p R q`. */
  private future(p: Bdd, q: Bdd, isStrong: boolean, window?: Window): Bdd {
    const { bdd } = this;
    if (window) return this.unrolled(p, q, isStrong, window, (later) => this.next(later));
    const bit = this.newBit();
    const promised = bdd.variable(bit);
    this.steps.push(bdd.or(not(promised), this.unfolded(p, q, bdd.variable(bit + 1), isStrong)));
    if (isStrong) this.justice.push(bdd.or(not(promised), q));
    return promised;
  }

  /** `p S q` if it `isStrong`, and else `p T q`. */
  private past(p: Bdd, q: Bdd, isStrong: boolean, window?: Window): Bdd {
    if (window)
      return this.unrolled(p, q, isStrong, window, (earlier) =>
        this.previous(() => earlier, isStrong),
      );
    const now = (before: Bdd): Bdd => this.unfolded(p, q, before, isStrong);
    return now(this.previous(now, isStrong));
  }

  private unfolded(p: Bdd, q: Bdd, rest: Bdd, isStrong: boolean): Bdd {
    const { bdd } = this;
    return isStrong ? bdd.or(q, bdd.and(p, rest)) : bdd.and(q, bdd.or(p, rest));
  }

  private unrolled(
    p: Bdd,
    q: Bdd,
    isStrong: boolean,
    [first, last]: Window,
    beside: (claim: Bdd) => Bdd,
  ): Bdd {
    let claim = q;
    for (let step = last - 1; step >= 0; step--)
      claim = this.unfolded(
        p,
        step >= first ? q : isStrong ? FALSE : TRUE,
        beside(claim),
        isStrong,
      );
    return claim;
  }

  private next(claim: Bdd): Bdd {
    return this.bdd.variable(this.promise(claim) + 1);
  }

  /** A bit that implies the claim of the step before. If it `isStrong`, it is false at first. */
  private previous(claimOf: (itself: Bdd) => Bdd, isStrong: boolean): Bdd {
    const { bdd } = this;
    const bit = this.newBit();
    const before = bdd.variable(bit);
    this.steps.push(bdd.or(not(bdd.variable(bit + 1)), claimOf(before)));
    if (isStrong) this.initial = bdd.and(this.initial, not(before));
    return before;
  }

  /** A bit that implies the claim. */
  private promise(claim: Bdd): number {
    const { bdd } = this;
    const [top] = bdd.support(claim);
    if (this.bits.includes(top) && claim === bdd.variable(top)) return top;
    const bit = this.newBit();
    this.steps.push(bdd.or(not(bdd.variable(bit)), claim));
    return bit;
  }

  private newBit(): number {
    const bit = this.host.spareBit(this.bits.length);
    this.bits.push(bit);
    return bit;
  }
}
