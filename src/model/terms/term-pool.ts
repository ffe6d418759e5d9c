import { hull, intervalOf, intervalOfWord, isPoint, isWithin, point } from "./intervals.js";
import type { Interval, Operator } from "./operators.js";
import type { Signal } from "./signal.js";
import { fold, type FaultSite, type Read, type Shape, type Term } from "./term.js";

/** Makes terms, computing what their intervals decide and sharing what is equal. */
export class TermPool {
  private readonly known = new Map<string, Term>();
  private readonly primes = new Map<Term, Term>();
  readonly false: Term = this.constant(0);
  readonly true: Term = this.constant(1);

  get size(): number {
    return this.known.size;
  }

  /** All that it has made, each after its operands. */
  get made(): Term[] {
    return [...this.known.values()];
  }

  constant(value: bigint | number): Term {
    return this.intern(`${value}`, { kind: "constant" }, [], point(BigInt(value)));
  }

  read(signal: Signal, isNext: boolean = false): Read {
    const key = `${isNext ? "'" : "@"}${signal.id}`;
    return this.intern(key, { kind: "read", signal, isNext }, [], signal) as Read;
  }

  fault(site: FaultSite, subjects: readonly Term[]): Term {
    return this.intern(`!${this.size}`, { kind: "fault", site, subjects }, [], point(0n));
  }

  apply(operator: Operator, a: Term, b: Term): Term {
    const simpler = this.simplified(operator, a, b);
    if (simpler) return simpler;
    const interval = intervalOf(operator, a, b);
    if (isPoint(interval) && !a.canFault && !b.canFault) return this.constant(interval.min);
    return this.intern(`${a.id}${operator}${b.id}`, { kind: operator }, [a, b], interval);
  }

  ifElse(condition: Term, a: Term, b: Term): Term {
    if (condition.kind === "constant") return condition === this.true ? a : b;
    if (a === this.true && b === this.false) return condition;
    if (a === b && !condition.canFault) return a;
    const interval = a.kind === "fault" ? b : b.kind === "fault" ? a : hull(a, b);
    return this.intern(
      `${condition.id}?${a.id}:${b.id}`,
      { kind: "?:" },
      [condition, a, b],
      interval,
    );
  }

  not(condition: Term): Term {
    const [operand, other] = condition.operands;
    const isNegation = condition.kind === "^" && other === this.true;
    return isNegation ? operand : this.apply("^", condition, this.true);
  }

  all(conditions: readonly Term[]): Term {
    return conditions.reduce((a, b) => this.apply("&&", a, b), this.true);
  }

  any(conditions: readonly Term[]): Term {
    return conditions.reduce((a, b) => this.apply("||", a, b), this.false);
  }

  isBetween(term: Term, min: Term, max: Term): Term {
    if (min === max) return this.apply("=", term, min);
    return this.not(this.apply("|", this.apply("<", term, min), this.apply("<", max, term)));
  }

  wrapped(term: Term, width: number, isSigned: boolean): Term {
    return this.apply(isSigned ? "signed" : "unsigned", term, this.constant(width));
  }

  /** The same in the next state. Inputs stay as they are. */
  primed(root: Term): Term {
    return this.substituted(root, ({ signal }) => this.read(signal, !signal.isInput), this.primes);
  }

  /** With other terms for its reads. `known` remembers the results of one substitution. */
  substituted(root: Term, replace: (read: Read) => Term, known: Map<Term, Term>): Term {
    const rebuild = (term: Term, parts: Term[]): Term => {
      if (term.kind === "read") return replace(term);
      return term.kind === "fault" ? this.fault(term.site, parts) : this.withOperands(term, parts);
    };
    return fold(root, known, rebuild, (term) =>
      term.kind === "fault" ? term.subjects : term.operands,
    );
  }

  withOperands(term: Term, [a, b, c]: readonly Term[]): Term {
    if (term.kind === "constant" || term.kind === "read" || term.kind === "fault") return term;
    return term.kind === "?:" ? this.ifElse(a, b, c) : this.apply(term.kind, a, b);
  }

  private simplified(operator: Operator, a: Term, b: Term): Term | undefined {
    if (operator === "signed" || operator === "unsigned")
      return isWithin(a, intervalOfWord(Number(b.min), operator === "signed")) ? a : undefined;
    if (operator === "=" && a === b && !a.canFault) return this.true;
    if (b === this.false && ["+", "-", "|", "^", "<<", ">>"].includes(operator)) return a;
    if (a === this.false && ["+", "|", "^"].includes(operator)) return b;
    if (operator !== "&&" && operator !== "||") return undefined;
    const deciding = operator === "&&" ? this.false : this.true;
    if (a === deciding || b === deciding) return deciding;
    return a.kind === "constant" || a === b ? b : b.kind === "constant" ? a : undefined;
  }

  private intern(key: string, shape: Shape, operands: Term[], { min, max }: Interval): Term {
    let term = this.known.get(key);
    if (term) return term;
    const isRead = shape.kind === "read";
    term = {
      id: this.size,
      min,
      max,
      operands,
      canFault: shape.kind === "fault" || operands.some((each) => each.canFault),
      readsInput: isRead ? shape.signal.isInput : operands.some((each) => each.readsInput),
      readsNext: isRead ? shape.isNext : operands.some((each) => each.readsNext),
      ...shape,
    };
    this.known.set(key, term);
    return term;
  }
}
