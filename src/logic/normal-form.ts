import { identityOf, type Atom, type Formula } from "./formula.js";
import { FALSE, TRUE, type Label, type Labels } from "./labels.js";

/** A formula in negation normal form. `F f` is `true U f`, and `G f` is `false R f`. */
export type Normal = { readonly id: number } & Shape;

type Shape =
  | { readonly kind: "label"; readonly label: Label }
  | { readonly kind: "&&" | "||"; readonly operands: readonly Normal[] }
  | { readonly kind: "X"; readonly operand: Normal }
  | { readonly kind: UntilKind; readonly left: Normal; readonly right: Normal };

export type UntilKind = "U" | "W" | "R" | "M";

const DUALS = { "&&": "||", "||": "&&", U: "R", R: "U", W: "M", M: "W" } as const;

/** Makes normal formulas. Equal ones are one object, and all Boolean parts become labels. */
export class NormalForms {
  private readonly known = new Map<string, Normal>();
  private readonly negations = new Map<Normal, Normal>();
  readonly true: Normal = this.label(TRUE);
  readonly false: Normal = this.label(FALSE);

  constructor(readonly labels: Labels) {}

  label(label: Label): Normal {
    return this.intern(`${label}`, { kind: "label", label });
  }

  next(operand: Normal): Normal {
    if (operand === this.true || operand === this.false) return operand;
    return this.intern(`X${operand.id}`, { kind: "X", operand });
  }

  until(kind: UntilKind, left: Normal, right: Normal): Normal {
    return this.intern(`${left.id}${kind}${right.id}`, { kind, left, right });
  }

  eventually(operand: Normal): Normal {
    return this.until("U", this.true, operand);
  }

  always(operand: Normal): Normal {
    return this.until("R", this.false, operand);
  }

  not(formula: Normal): Normal {
    let negation = this.negations.get(formula);
    negation ??=
      formula.kind === "label"
        ? this.label(this.labels.not(formula.label))
        : this.map(formula, (part) => this.not(part), true);
    this.negations.set(formula, negation);
    return negation;
  }

  /** The same operator, or its dual, over changed operands. */
  map(formula: Normal, change: (operand: Normal) => Normal, isDual: boolean = false): Normal {
    if (formula.kind === "label") return formula;
    if (formula.kind === "X") return this.next(change(formula.operand));
    if ("operands" in formula)
      return this.junction(
        isDual ? DUALS[formula.kind] : formula.kind,
        formula.operands.map(change),
      );
    return this.until(
      isDual ? DUALS[formula.kind] : formula.kind,
      change(formula.left),
      change(formula.right),
    );
  }

  junction(kind: "&&" | "||", parts: readonly Normal[]): Normal {
    const [neutral, deciding] = kind === "&&" ? [TRUE, FALSE] : [FALSE, TRUE];
    const others = new Set<Normal>();
    let label = neutral;
    // From the right, since a label grows most cheaply at its first atom.
    for (const part of parts.flatMap((each) => operandsOf(kind, each)).reverse()) {
      if (part.kind !== "label") others.add(part);
      else
        label =
          kind === "&&" ? this.labels.and(label, part.label) : this.labels.or(label, part.label);
    }
    if (label === deciding || others.size === 0) return this.label(label);
    if (label !== neutral) others.add(this.label(label));
    const operands = [...others].sort((a, b) => a.id - b.id);
    if (operands.length === 1) return operands[0];
    return this.intern(operands.map(({ id }) => id).join(kind), { kind, operands });
  }

  private intern(key: string, shape: Shape): Normal {
    let formula = this.known.get(key);
    if (!formula) this.known.set(key, (formula = { ...shape, id: this.known.size }));
    return formula;
  }
}

/** The operands of a junction of this kind; any other formula is its own only operand. */
export function operandsOf(kind: "&&" | "||", formula: Normal): readonly Normal[] {
  return formula.kind === kind ? formula.operands : [formula];
}

/** Pushes the negations of a formula down to its atoms. */
export function normalise(formula: Formula, atoms: readonly Atom[], forms: NormalForms): Normal {
  const positions = new Map(atoms.map((atom, i) => [identityOf(atom), i]));
  function convert(part: Formula): Normal {
    switch (part.kind) {
      case "constant":
        return part.value ? forms.true : forms.false;
      case "atom":
        return forms.label(forms.labels.atom(positions.get(identityOf(part)) as number));
      case "!":
        return forms.not(convert(part.operand));
      case "X":
        return forms.next(convert(part.operand));
      case "F":
        return forms.eventually(convert(part.operand));
      case "G":
        return forms.always(convert(part.operand));
      case "&&":
      case "||":
        return forms.junction(part.kind, part.operands.map(convert));
      case "->":
        return forms.junction("||", [forms.not(convert(part.left)), convert(part.right)]);
      case "<->": {
        const sides = [convert(part.left), convert(part.right)];
        return forms.junction("||", [
          forms.junction("&&", sides),
          forms.not(forms.junction("||", sides)),
        ]);
      }
      case "U":
      case "R":
      case "W":
      case "M":
        return forms.until(part.kind, convert(part.left), convert(part.right));
      default:
        throw new Error(`${part.kind} has no automaton`);
    }
  }
  return convert(formula);
}
