// The answers for a small relational system by brute force: every frame is put to the interpreter,
// and each logic is decided on the resulting list of steps.

import {
  childrenOf,
  isPast,
  isTemporal,
  subformulasOf,
  withChildren,
} from "../../src/logic/formula.js";
import {
  objectionToStart,
  objectionToStep,
  plainFrame,
} from "../../src/model/relational/interpreter.js";
import { codeIn, setCode, sizeOf } from "../../src/model/terms/signal.js";
import { isFault, Valuation } from "../../src/model/terms/valuation.js";

function* framesOver(reads, frame) {
  if (reads.length === 0) return yield frame.slice();
  const [[signal, isNext], ...rest] = reads;
  for (let code = 0n; code < sizeOf(signal); code++) {
    setCode(frame, signal, isNext, code);
    yield* framesOver(rest, frame);
  }
}

/** States are strings. Each step has a `from`, a `to` and its `frame`. */
export function graphOf(system) {
  const variables = system.signals.filter(({ isInput }) => !isInput);
  const keyOf = (frame, isNext) => variables.map((each) => codeIn(frame, each, isNext)).join();
  const all = [
    ...framesOver(
      variables.map((each) => [each, false]),
      plainFrame(system),
    ),
  ];
  const frames = new Map(all.map((frame) => [keyOf(frame, false), frame]));
  const initial = all
    .filter((frame) => !objectionToStart(system, frame))
    .map((frame) => keyOf(frame, false));
  let faults = all.filter((frame) => objectionToStart(system, frame)?.fault).length;
  const [states, steps, deadlocks] = [new Set(initial), [], []];
  for (const from of states) {
    const candidates = [
      ...framesOver(
        system.signals.map((each) => [each, !each.isInput]),
        frames.get(from).slice(),
      ),
    ];
    const objections = candidates.map((frame) => objectionToStep(system, frame));
    for (const frame of candidates.filter((_, i) => !objections[i])) {
      steps.push({ from, to: keyOf(frame, true), frame });
      states.add(keyOf(frame, true));
    }
    if (objections.some((each) => each?.fault)) faults++;
    else if (objections.every(Boolean)) deadlocks.push(from);
  }
  return { initial, states: [...states], steps, frames, faults, deadlocks };
}

const valuations = new WeakMap();
function valueOf({ term }, frame) {
  if (!valuations.has(frame)) valuations.set(frame, new Valuation(frame));
  return valuations.get(frame).of(term);
}
const isTrueIn = (test, frame) => valueOf(test, frame) === 1n;

function closure(starts, steps, [from, to] = ["from", "to"]) {
  const successors = new Map();
  for (const step of steps)
    successors.set(step[from], [...(successors.get(step[from]) ?? []), step[to]]);
  const reached = new Set(starts);
  for (const node of reached) for (const next of successors.get(node) ?? []) reached.add(next);
  return reached;
}
const backward = (goals, steps) => closure(goals, steps, ["to", "from"]);

/** The nodes from which a fair path starts. Conditions are functions of a step. */
function fairNodes(allSteps, justice, compassion) {
  function onFairCycles(steps) {
    const found = [];
    for (let rest = steps; rest.length > 0;) {
      const [ahead, behind] = [closure([rest[0].from], rest), backward([rest[0].from], rest)];
      const isInside = (node) => ahead.has(node) && behind.has(node);
      const inside = rest.filter(({ from, to }) => isInside(from) && isInside(to));
      rest = rest.filter(({ from, to }) => !isInside(from) && !isInside(to));
      if (inside.length === 0 || !justice.every((each) => inside.some(each))) continue;
      const unmet = compassion.filter(([p, q]) => inside.some(p) && !inside.some(q));
      if (unmet.length === 0) found.push(inside[0].from);
      else found.push(...onFairCycles(inside.filter((step) => !unmet.some(([p]) => p(step)))));
    }
    return found;
  }
  return backward(onFairCycles(allSteps), allSteps);
}

function connective({ kind, value }, operands) {
  const [p, q] = operands;
  return {
    constant: value,
    "!": !p,
    "&&": operands.every(Boolean),
    "||": operands.some(Boolean),
    "->": !p || q,
    "<->": p === q,
  }[kind];
}

/** With `X` or `Y`, and their quantifier, for each step of a window. */
function withoutWindows(written) {
  const formula = withChildren(written, childrenOf(written).map(withoutWindows));
  const { kind, quantifier, window } = formula;
  if (!window) return formula;
  const goal = formula.right ?? formula.operand;
  const isAlways = kind === "G" || kind === "H";
  let result = goal;
  for (let step = window[1] - 1; step >= 0; step--) {
    result = { kind: isPast(formula) ? (isAlways ? "Z" : "Y") : "X", quantifier, operand: result };
    if (formula.left) result = { kind: "&&", operands: [formula.left, result] };
    if (step >= window[0]) result = { kind: isAlways ? "&&" : "||", operands: [goal, result] };
  }
  return result;
}

/** For each specification its `verdict` or `value`, and the initial states in which it is false. Nothing, where a fault is reachable. */
export function referenceOf({ fairness, specifications }, graph) {
  const { initial, states, steps, frames } = graph;
  const ofStep = (test) => (step) => isTrueIn(test, step.frame);
  const [justice, compassion] = [
    fairness.recurring.map(ofStep),
    fairness.compassion.map((pair) => pair.map(ofStep)),
  ];
  const fair = fairNodes(steps, justice, compassion);
  const where = (test) => new Set(states.filter(test));
  const leaving = (set) => steps.filter(({ from }) => set.has(from));

  function ctl(formula) {
    if (formula.kind === "atom")
      return where((state) => isTrueIn(formula.expression, frames.get(state)));
    const operands = childrenOf(formula).map(ctl);
    if (!isTemporal(formula))
      return where((state) =>
        connective(
          formula,
          operands.map((set) => set.has(state)),
        ),
      );
    const not = (set) => where((state) => !set.has(state));
    const EX = (p) =>
      new Set(steps.filter(({ to }) => p.has(to) && fair.has(to)).map(({ from }) => from));
    const EU = (p, q) =>
      backward(
        [...q].filter((state) => fair.has(state)),
        leaving(p),
      );
    const EG = (p) => fairNodes(leaving(p), justice, compassion);
    const [p, q] = operands;
    const all = new Set(states);
    return {
      EX: () => EX(p),
      EF: () => EU(all, p),
      EG: () => EG(p),
      EU: () => EU(p, q),
      AX: () => not(EX(not(p))),
      AF: () => not(EG(not(p))),
      AG: () => not(EU(all, not(p))),
      AU: () =>
        not(
          new Set([
            ...EG(not(q)),
            ...EU(
              not(q),
              where((state) => !p.has(state) && !q.has(state)),
            ),
          ]),
        ),
    }[formula.quantifier + formula.kind]();
  }

  /** A node has one bit for each temporal operator: for the future what is true now, and for the past what was true before. */
  function violatingLtl(formula) {
    const parts = [...new Set(subformulasOf(formula).filter(isTemporal))];
    const isInitial = (bits) =>
      parts.every((part, i) => !isPast(part) || bits[i] === "ZHT".includes(part.kind));
    const product = steps.flatMap((step) =>
      Array.from({ length: 2 ** parts.length }, (_, guess) => {
        const [before, after, values] = [[], [], new Map()];
        function value(part) {
          if (!values.has(part)) values.set(part, compute(part));
          return values.get(part);
        }
        function compute(part) {
          if (part.kind === "atom") return isTrueIn(part.expression, step.frame);
          const operands = childrenOf(part).map(value);
          const [[p, q], i] = [operands, parts.indexOf(part)];
          if (i < 0) return connective(part, operands);
          const other = ((guess >> i) & 1) === 1;
          const isStep = "XYZ".includes(part.kind);
          const result = isStep
            ? other
            : [p || other, p && other, q || (p && other), q && (p || other)][
                "FOGHUSRT".indexOf(part.kind) >> 1
              ];
          [before[i], after[i]] = isPast(part)
            ? [other, isStep ? p : result]
            : [isStep ? p : result, other];
          return result;
        }
        const isFirst = !value(formula) && isInitial(before) && initial.includes(step.from);
        return {
          ...step,
          state: step.from,
          from: `${step.from} ${before}`,
          to: `${step.to} ${after}`,
          value,
          isFirst,
        };
      }),
    );
    const promises = parts
      .filter(({ kind }) => "FUGR".includes(kind))
      .map(
        (part) =>
          ({ value }) =>
            value(part) !== "FU".includes(part.kind) ||
            value(part) === value(part.right ?? part.operand),
      );
    const first = product.filter(({ isFirst }) => isFirst);
    const reached = closure(
      first.map(({ to }) => to),
      product,
    );
    const good = fairNodes(
      product.filter(({ from }) => reached.has(from)),
      [...justice, ...promises],
      compassion,
    );
    return [...new Set(first.filter(({ to }) => good.has(to)).map(({ state }) => state))];
  }

  function distance({ isLeast, from, to }) {
    const [starts, goals] = [from, to].map(
      (each) => new Set([...ctl(each)].filter((state) => fair.has(state))),
    );
    if (starts.size === 0 || goals.size === 0) return isLeast ? "infinity" : "undefined";
    for (let [length, layer] = [0, [...starts]]; length <= states.length; length++) {
      if (
        isLeast ? layer.some((state) => goals.has(state)) : layer.every((state) => goals.has(state))
      )
        return length;
      const open = new Set(layer.filter((state) => !goals.has(state)));
      layer = leaving(open)
        .map((step) => step.to)
        .filter((state) => fair.has(state));
    }
    return "infinity";
  }

  const atomsIn = (formula) => subformulasOf(formula).flatMap(({ expression }) => expression ?? []);
  const framesFor = (tests) =>
    tests.some(({ isOfSteps }) => isOfSteps)
      ? steps.map(({ frame }) => frame)
      : states.map((state) => frames.get(state));
  const hasFault = (test) => framesFor([test]).some((frame) => isFault(valueOf(test, frame)));

  return specifications.map(({ kind, formula, distance: query }) => {
    const tests = (query ? [query.from, query.to] : [formula]).flatMap(atomsIn);
    const assumed =
      kind === "invariant" ? [] : [...fairness.recurring, ...fairness.compassion.flat()];
    if (graph.faults > 0 || [...tests, ...assumed].some(hasFault)) return undefined;
    if (query) return { verdict: "holds", value: distance(query) };
    let violating;
    if (kind === "ltl") violating = violatingLtl(withoutWindows(formula));
    else if (kind === "ctl") {
      const satisfying = ctl(withoutWindows(formula));
      violating = initial.filter((state) => fair.has(state) && !satisfying.has(state));
    } else {
      const holds = (part, frame) =>
        part.kind === "atom"
          ? isTrueIn(part.expression, frame)
          : connective(
              part,
              childrenOf(part).map((each) => holds(each, frame)),
            );
      const places = tests.some(({ isOfSteps }) => isOfSteps)
        ? steps
        : states.map((from) => ({ from, frame: frames.get(from) }));
      const leading = backward(
        places.filter(({ frame }) => !holds(formula, frame)).map(({ from }) => from),
        steps,
      );
      violating = initial.filter((state) => leading.has(state));
    }
    const total = initial.filter((state) => kind === "invariant" || fair.has(state)).length;
    return {
      verdict: violating.length > 0 ? "violated" : "holds",
      violating: violating.length,
      total,
    };
  });
}
