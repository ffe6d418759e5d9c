import type { Ctl, SomePath } from "../logic/ctl/normal-form.js";
import {
  childrenOf,
  isOfKind,
  subformulasOf,
  withChildren,
  type Formula,
} from "../logic/formula.js";
import { holdsOnSuffixes } from "../logic/lasso.js";
import { isTrueIn } from "./judge.js";
import type { Run } from "./run.js";

/**
 * Whether a run is the evidence that a formula has this value, by the interpreter alone. What only the
 * rest of the graph could tell, such as that no path satisfies some part, has the value `trust`.
 */
export function showsValue(
  formula: Ctl,
  value: boolean,
  { nodes, steps, loop }: Run,
  trust: boolean = true,
): boolean {
  const known = [0, 1, 2, 3].map(() => new Map<Ctl, boolean[]>());
  const after = (i: number): number => (i + 1 < nodes.length ? i + 1 : (loop ?? -1));

  /** By position. Unless `isFollowed`, the run is not meant to show the part's path operators. */
  function fits(part: Ctl, truth: boolean, isFollowed: boolean): boolean[] {
    const memory = known[2 * Number(truth) + Number(isFollowed)];
    const result = memory.get(part) ?? compute(part, truth, isFollowed);
    memory.set(part, result);
    return result;
  }

  function compute(part: Ctl, truth: boolean, isFollowed: boolean): boolean[] {
    if (part.kind === "state") return nodes.map((state) => isTrueIn(part.test, state) === truth);
    if (part.kind === "not") return fits(part.operand, !truth, isFollowed);
    if ("operands" in part) {
      const [each, loosely] = [isFollowed, false].map((how) =>
        part.operands.map((operand) => fits(operand, truth, how)),
      );
      const needsAll = truth === (part.kind === "and");
      const temporal = each.filter((_, i) => part.operands[i].kind !== "state");
      const candidates = needsAll && temporal.length > 0 ? temporal : each;
      return nodes.map(
        (_, i) =>
          candidates.some((values) => values[i]) &&
          (!needsAll || loosely.every((values) => values[i])),
      );
    }
    if (!truth || !isFollowed) return nodes.map(() => trust);
    if (part.kind === "E") return satisfies(part);
    if (part.kind === "step")
      return fits(part.operand, true, true).map(
        (_, i, values) =>
          isOfKind(steps[i]?.transitions ?? [], part.action) && values[after(i)] === true,
      );
    if (part.kind === "EX")
      return fits(part.operand, true, true).map((_, i, values) => values[after(i)] ?? false);

    const meanwhile = fits("left" in part ? part.left : part.operand, true, false);
    const goal = "right" in part ? fits(part.right, true, true) : [];
    if ("window" in part && part.window) {
      const [first, last] = part.window;
      let inTime = goal;
      for (let step = last - 1; step >= 0; step--)
        inTime = nodes.map(
          (_, i) => (step >= first && goal[i]) || (meanwhile[i] && inTime[after(i)] === true),
        );
      return inTime;
    }
    const values = nodes.map(() => part.kind === "EG");
    for (let pass = 0; pass < 2; pass++)
      for (let i = nodes.length - 1; i >= 0; i--)
        values[i] = goal[i] === true || (meanwhile[i] && values[after(i)] === true);
    return values;
  }

  /** An occurrence of a part is true where that fits if it helps the formula, and else false where that does. */
  function satisfies({ path, atoms, parts }: SomePath): boolean[] {
    if (loop === undefined) return nodes.map(() => false);
    const values = new Map<Formula, boolean[]>();
    const isNested = (each: Formula): boolean =>
      each.kind === "atom" && parts[atoms.indexOf(each)].kind !== "state";
    function signed(each: Formula, helps: boolean): Formula {
      if (each.kind === "atom") {
        const occurrence = { ...each };
        values.set(
          occurrence,
          fits(parts[atoms.indexOf(each)], helps, false).map((isFit) => isFit === helps),
        );
        return occurrence;
      }
      if (each.kind === "<->" && subformulasOf(each).some(isNested)) {
        const { left, right } = each;
        return signed(
          {
            kind: "&&",
            operands: [
              { kind: "->", left, right },
              { kind: "->", left: right, right: left },
            ],
          },
          helps,
        );
      }
      return withChildren(
        each,
        childrenOf(each).map((child, i) =>
          signed(child, helps !== (each.kind === "!" || (each.kind === "->" && i === 0))),
        ),
      );
    }
    const holdsFrom = holdsOnSuffixes(
      signed(path, true),
      { length: nodes.length, loop },
      (atom, i) => (values.get(atom) as boolean[])[i],
    );
    return nodes.map((_, i) => holdsFrom(i));
  }

  return fits(formula, value, true)[0];
}
