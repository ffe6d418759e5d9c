// CTL by its fixpoint definitions, on the interpreter's graph.

import { isTrue } from "../../src/model/evaluate.js";

/** The text of a formula with `size` operators, every operand in brackets. */
export function randomCtl(random, atoms, size, actions = []) {
  if (size <= 0) return random.chance(0.04) ? random.pick(["true", "false"]) : random.pick(atoms);
  const part = (partSize) => `(${randomCtl(random, atoms, partSize, actions)})`;
  if (actions.length > 0 && random.chance(0.5))
    return `${random.pick(["<#>", "[#]"]).replace("#", random.pick(actions))} ${part(size - 1)}`;
  if (random.chance(0.6))
    return `${random.pick(["!", "AX", "EX", "AF", "EF", "AG", "EG"])} ${part(size - 1)}`;
  const left = random.between(0, size - 1);
  const [p, q] = [part(left), part(size - 1 - left)];
  if (random.chance(0.5)) return `${p} ${random.pick(["&&", "||", "->", "<->"])} ${q}`;
  return `${random.pick(["A", "E"])}[${p} ${random.pick(["U", "U", "W", "R"])} ${q}]`;
}

/** `recurring` are expressions, and `processes` the positions of those that `fairness` is about. */
export function holdsByFixpoints(
  nodes,
  formula,
  { recurring = [], fairness, processes = [] } = {},
) {
  const edgesOf = (i) => (nodes[i].isDeadlock ? [{ to: i, transitions: [] }] : nodes[i].edges);
  const each = (test) => nodes.map((_, i) => Boolean(test(i)));
  const not = (p) => each((i) => !p[i]);
  const and = (...sets) => each((i) => sets.every((set) => set[i]));
  const or = (...sets) => each((i) => sets.some((set) => set[i]));
  const all = each(() => true);
  const before = (p, isTaken = () => true) =>
    each((i) => edgesOf(i).some((edge) => p[edge.to] && isTaken(edge, i)));
  const fixpoint = (start, step) => {
    for (let [old, now] = [start, step(start)]; ; [old, now] = [now, step(now)])
      if (now.every((value, i) => value === old[i])) return now;
  };
  const until = (p, q) => fixpoint(not(all), (z) => or(q, and(p, before(z))));

  const moves = (process) => (edge) =>
    edge.transitions.some((transition) => transition.process === process);
  const isEnabled = (process, i) => edgesOf(i).some(moves(process));
  const stayingWith = (p, conditions) =>
    fixpoint(all, (z) =>
      and(p, ...[() => true, ...conditions].map((meets) => until(p, and(p, before(z, meets))))),
    );
  const recurs = recurring.map((test) => (_, i) => isTrue(test, nodes[i].state));
  function EG(p) {
    if (fairness !== "strong")
      return stayingWith(p, [
        ...recurs,
        ...(fairness ? processes : []).map(
          (process) => (edge, i) => moves(process)(edge) || !isEnabled(process, i),
        ),
      ]);
    // In the end each process either moves again and again, or is never enabled.
    const endings = Array.from({ length: 2 ** processes.length }, (_, choice) => {
      const [moving, idle] = [1, 0].map((bit) =>
        processes.filter((_, i) => ((choice >> i) & 1) === bit),
      );
      return stayingWith(
        and(
          p,
          each((i) => idle.every((process) => !isEnabled(process, i))),
        ),
        [...recurs, ...moving.map(moves)],
      );
    });
    return until(p, or(...endings));
  }
  const fair = EG(all);
  const EU = (p, q) => until(p, and(q, fair));

  function truth(part) {
    const { kind, quantifier, operand, operands, left, right } = part;
    if (kind === "constant") return each(() => part.value);
    if (kind === "atom") return each((i) => isTrue(part.expression, nodes[i].state));
    const [p, q, ...rest] = (operands ?? (operand ? [operand] : [left, right])).map(truth);
    const isOfAction = (edge) => edge.transitions.some((each) => part.action.transitions.has(each));
    if (kind === "<>") return before(p, isOfAction);
    if (kind === "[]") return not(before(not(p), isOfAction));
    const exists = {
      X: (a) => before(and(a, fair)),
      F: (a) => EU(all, a),
      G: EG,
      U: EU,
      W: (a, b) => or(EU(a, b), EG(a)),
      R: (a, b) => or(EU(b, and(a, b)), EG(b)),
      M: (a, b) => EU(b, and(a, b)),
    };
    if (quantifier === "E") return exists[kind](p, q);
    if (quantifier === "A")
      return not(
        exists[{ X: "X", F: "G", G: "F", U: "R", R: "U", W: "M", M: "W" }[kind]](
          not(p),
          q && not(q),
        ),
      );
    if (kind === "!") return not(p);
    if (kind === "->") return or(not(p), q);
    if (kind === "<->") return each((i) => p[i] === q[i]);
    return (kind === "&&" ? and : or)(p, q, ...rest);
  }
  return truth(formula)[0];
}
