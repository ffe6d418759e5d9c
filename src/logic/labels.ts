/** A Boolean function of the atoms. Equal functions of one `Labels` are equal numbers. */
export type Label = number;

export const FALSE: Label = 0;
export const TRUE: Label = 1;

/** An atom's position, or its complement (`~position`) for the atom's negation. */
export type Literal = number;

/** Thrown when a formula needs more than a translation may take. */
export class TooLarge extends Error {}

/** Thrown when work on labels passes their `deadline`. */
export class OutOfTime extends Error {}

export interface Limits {
  readonly states: number;
  readonly edges: number;
  readonly operations: number;
}

const MAX_CUBES = 20_000;

/** Labels as reduced ordered binary decision diagrams (Bryant, 1986), for any number of atoms. */
export class Labels {
  /** For the labels, and for the automata that are made with them. */
  limits: Limits = { states: 10_000, edges: 200_000, operations: 3_000_000 };
  private calls = 0;
  private readonly atoms: number[] = [Infinity, Infinity];
  private readonly lows: Label[] = [FALSE, TRUE];
  private readonly highs: Label[] = [FALSE, TRUE];
  private readonly nodes = new Map<number, Map<number, Label>>();
  private readonly conjunctions = new Map<number, Label>();
  private readonly negations: Label[] = [TRUE, FALSE];

  /** All slow work on automata makes conjunctions, so this bounds its time. By `performance.now()`. */
  constructor(public deadline: number = Infinity) {}

  /** Does some work within tighter limits, and gives nothing if it outgrows them. */
  within<T>({ states, edges, operations }: Limits, work: () => T): T | undefined {
    const outer = this.limits;
    this.limits = {
      states,
      edges,
      operations: Math.min(outer.operations, this.conjunctions.size + operations),
    };
    try {
      return work();
    } catch (error) {
      if (error instanceof TooLarge) return undefined;
      throw error;
    } finally {
      this.limits = outer;
    }
  }

  atom(position: number): Label {
    return this.node(position, FALSE, TRUE);
  }

  not(a: Label): Label {
    if (this.negations[a] < 0) {
      const negation = this.node(this.atoms[a], this.not(this.lows[a]), this.not(this.highs[a]));
      this.negations[a] = negation;
      this.negations[negation] = a;
    }
    return this.negations[a];
  }

  and(a: Label, b: Label): Label {
    if ((++this.calls & 0xfff) === 0 && performance.now() > this.deadline) throw new OutOfTime();
    if (a > b) return this.and(b, a);
    if (a === FALSE || a === this.negations[b]) return FALSE;
    if (a === TRUE || a === b) return b;
    let result = this.conjunctions.get(pairKey(a, b));
    if (result === undefined) {
      if (this.conjunctions.size > this.limits.operations)
        throw new TooLarge("its edge labels are too complex");
      const atom = Math.min(this.atoms[a], this.atoms[b]);
      const low = this.and(this.given(a, atom, false), this.given(b, atom, false));
      result = this.node(atom, low, this.and(this.given(a, atom, true), this.given(b, atom, true)));
      this.conjunctions.set(pairKey(a, b), result);
    }
    return result;
  }

  or(a: Label, b: Label): Label {
    return this.not(this.and(this.not(a), this.not(b)));
  }

  without(a: Label, b: Label): Label {
    return this.and(a, this.not(b));
  }

  implies(a: Label, b: Label): boolean {
    return this.without(a, b) === FALSE;
  }

  /** The letters of the first `count` atoms for which some values of the others make it true. */
  projected(label: Label, count: number, known: Map<Label, Label> = new Map()): Label {
    const atom = this.atoms[label];
    if (atom >= count) return label === FALSE ? FALSE : TRUE;
    const result =
      known.get(label) ??
      this.node(
        atom,
        this.projected(this.lows[label], count, known),
        this.projected(this.highs[label], count, known),
      );
    known.set(label, result);
    return result;
  }

  holds(label: Label, isTrue: (atom: number) => boolean): boolean {
    while (label > TRUE) label = isTrue(this.atoms[label]) ? this.highs[label] : this.lows[label];
    return label === TRUE;
  }

  /** The first atom that a label other than a constant tests, and what remains either way. */
  branch(label: Label): { atom: number; low: Label; high: Label } {
    return { atom: this.atoms[label], low: this.lows[label], high: this.highs[label] };
  }

  /** A disjunction of conjunctions, none of them redundant (Minato, 1992). */
  cubes(label: Label): Literal[][] {
    return this.cover(label, label).cubes;
  }

  private cover(least: Label, most: Label): { cubes: Literal[][]; covered: Label } {
    if (least === FALSE) return { cubes: [], covered: FALSE };
    if (most === TRUE) return { cubes: [[]], covered: TRUE };
    const atom = Math.min(this.atoms[least], this.atoms[most]);
    const [least0, least1] = [this.given(least, atom, false), this.given(least, atom, true)];
    const [most0, most1] = [this.given(most, atom, false), this.given(most, atom, true)];
    const low = this.cover(this.without(least0, most1), most0);
    const high = this.cover(this.without(least1, most0), most1);
    const left = this.or(this.without(least0, low.covered), this.without(least1, high.covered));
    const both = this.cover(left, this.and(most0, most1));
    const cubes = [
      ...high.cubes.map((cube) => [atom, ...cube]),
      ...low.cubes.map((cube) => [~atom, ...cube]),
      ...both.cubes,
    ];
    if (cubes.length > MAX_CUBES) throw new TooLarge("its edge labels are too long to write out");
    return { cubes, covered: this.or(this.node(atom, low.covered, high.covered), both.covered) };
  }

  private given(label: Label, atom: number, value: boolean): Label {
    if (this.atoms[label] !== atom) return label;
    return value ? this.highs[label] : this.lows[label];
  }

  /** `atom` must come before those of the other two. */
  node(atom: number, low: Label, high: Label): Label {
    if (low === high) return low;
    let known = this.nodes.get(atom);
    if (!known) this.nodes.set(atom, (known = new Map<number, Label>()));
    let label = known.get(pairKey(low, high));
    if (label === undefined) {
      label = this.atoms.push(atom) - 1;
      this.lows.push(low);
      this.highs.push(high);
      this.negations.push(-1);
      known.set(pairKey(low, high), label);
    }
    return label;
  }
}

/** Szudzik's pairing, which keeps the keys of small numbers small. */
function pairKey(a: number, b: number): number {
  return a >= b ? a * a + a + b : b * b + a;
}
