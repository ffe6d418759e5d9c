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
  // `<->` needs its operands in both polarities, which without these would take exponential time.
  const done = [new Map<Formula, Normal>(), new Map<Formula, Normal>()];

  function convert(part: Formula, isPositive: boolean): Normal {
    const known = done[Number(isPositive)];
    const normal = known.get(part) ?? convertAnew(part, isPositive);
    known.set(part, normal);
    return normal;
  }

  function convertAnew(part: Formula, isPositive: boolean): Normal {
    const signed = <K extends keyof typeof DUALS>(kind: K): K | (typeof DUALS)[K] =>
      isPositive ? kind : DUALS[kind];
    const same = (child: Formula): Normal => convert(child, isPositive);
    const constant = (value: boolean): Normal => (value === isPositive ? forms.true : forms.false);
    switch (part.kind) {
      case "constant":
        return constant(part.value);
      case "atom": {
        const label = forms.labels.atom(positions.get(identityOf(part)) as number);
        return forms.label(isPositive ? label : forms.labels.not(label));
      }
      case "!":
        return convert(part.operand, !isPositive);
      case "&&":
      case "||":
        return forms.junction(signed(part.kind), part.operands.map(same));
      case "->":
        return forms.junction(signed("||"), [convert(part.left, !isPositive), same(part.right)]);
      case "<->":
        return forms.junction(
          "||",
          [true, false].map((left) =>
            forms.junction("&&", [
              convert(part.left, left),
              convert(part.right, left === isPositive),
            ]),
          ),
        );
      case "X":
        return forms.next(same(part.operand));
      case "F":
        return forms.until(signed("U"), constant(true), same(part.operand));
      case "G":
        return forms.until(signed("R"), constant(false), same(part.operand));
      default:
        return forms.until(signed(part.kind), same(part.left), same(part.right));
    }
  }

  return convert(formula, true);
}
