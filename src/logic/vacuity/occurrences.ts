// Formulas with some occurrences of atoms replaced. A set of occurrences is a bit mask, in reading order.

import {
  childrenOf,
  isPast,
  isStateFormula,
  isTemporal,
  literalsOf,
  not,
  showFormula,
  subformulasOf,
  withChildren,
  type Atom,
  type Formula,
  type Modifiers,
} from "../formula.js";

/** A mask has room for this many. */
export const MOST_OCCURRENCES = 30;

const MOST_PARTS = 1000;

const constant = (value: boolean): Formula => ({ kind: "constant", value });

/** With `a <-> b` as two implications, each occurrence has one sign. Nothing, if that makes it too large. */
export function withoutEquivalences(formula: Formula): Formula | undefined {
  const children = childrenOf(formula).map(withoutEquivalences);
  if (!children.every((child): child is Formula => child !== undefined)) return undefined;
  const [left, right] = children;
  const result: Formula =
    formula.kind === "<->"
      ? {
          kind: "&&",
          operands: [
            { kind: "->", left, right },
            { kind: "->", left: right, right: left },
          ],
        }
      : withChildren(formula, children);
  return subformulasOf(result).length > MOST_PARTS ? undefined : result;
}

/** Each literal in the set becomes false, which makes the formula no weaker. Untouched parts stay the same objects. */
export function strengthened(formula: Formula, set: number): Formula {
  const literals = literalsOf(formula);
  return mapOccurrences(formula, set, (_, i) => constant(!literals[i].isPositive));
}

/** The text of the formula, and where in it the occurrences of the set stand. */
export function marked(
  formula: Formula,
  set: number,
  show: (formula: Formula) => string,
): { text: string; spans: { start: number; end: number }[] } {
  // No atom holds these two characters, since no language has them.
  const [OPEN, CLOSE] = ["\ufdd0", "\ufdd1"];
  const spans: { start: number; end: number }[] = [];
  let text = "";
  for (const character of show(
    mapOccurrences(formula, set, (atom) => ({ ...atom, text: OPEN + atom.text + CLOSE })),
  )) {
    if (character === OPEN) spans.push({ start: text.length, end: text.length });
    else if (character === CLOSE && spans.length > 0) spans[spans.length - 1].end = text.length;
    else text += character;
  }
  return { text, spans };
}

function mapOccurrences(
  formula: Formula,
  set: number,
  replace: (atom: Atom, position: number) => Formula,
): Formula {
  let next = 0;
  const visit = (part: Formula): Formula => {
    if (part.kind !== "atom") return withChildren(part, childrenOf(part).map(visit));
    const position = next++;
    return position < MOST_OCCURRENCES && set & (1 << position) ? replace(part, position) : part;
  };
  return visit(formula);
}

/**
 * The same formula with its constants worked in. Under fairness a state may have no path at all,
 * so that `AG false` can be true: a CTL operator is dropped only where that makes no difference.
 */
export function folded(formula: Formula): Formula {
  const part = withChildren(formula, childrenOf(formula).map(folded));
  const [a, b] = childrenOf(part);
  const is = (child: Formula, value: boolean): boolean =>
    child.kind === "constant" && child.value === value;
  const negated = (child: Formula): Formula =>
    child.kind === "constant"
      ? constant(!child.value)
      : child.kind === "!"
        ? child.operand
        : not(child);
  if (part.kind === "atom" || part.kind === "constant") return part;
  if ("operands" in part) {
    const decisive = part.kind === "||";
    if (part.operands.some((child) => is(child, decisive))) return constant(decisive);
    const operands = [
      ...new Map(
        part.operands
          .filter((child) => child.kind !== "constant")
          .map((child) => [showFormula(child), child]),
      ).values(),
    ];
    return operands.length > 1 ? { ...part, operands } : (operands[0] ?? constant(!decisive));
  }
  if (part.kind === "!") return negated(a);
  if (part.kind === "->")
    return is(a, false) || is(b, true)
      ? constant(true)
      : is(a, true)
        ? b
        : is(b, false)
          ? negated(a)
          : part;
  const { quantifier, window } = part as Modifiers;
  if (isPast(part) || window || (!quantifier && isStateFormula(part) && isTemporal(part)))
    return part;
  if ("operand" in part)
    return a.kind === "constant" && (!quantifier || a.value === (quantifier === "A")) ? a : part;
  if (quantifier || part.kind === "<->") return part;

  // `R` and `M` are `U` and `W` with true and false, and `F` and `G`, changed round.
  const top = part.kind === "U" || part.kind === "W";
  const [sooner, always] = top ? (["F", "G"] as const) : (["G", "F"] as const);
  const isPlain = part.kind === "U" || part.kind === "R";
  if (is(b, top) || is(a, !top)) return b;
  if (is(b, !top)) return isPlain ? b : folded({ kind: always, operand: a });
  if (is(a, top)) return isPlain ? { kind: sooner, operand: b } : a;
  return part;
}
