// Random pushdown systems, against the explicit engine on their listed configurations.

import assert from "node:assert/strict";
import { check, loadModel, replay, stats } from "../../src/index.js";
import { randomFormula } from "./random-formula.js";

export const textOf = ({ control, stack }) => `${control}<${stack.join(" ")}>`;

export function randomPushdown(random) {
  const [control, symbol] = [() => `p${random.between(0, 1)}`, () => `g${random.between(0, 3)}`];
  const initial = { control: "p0", stack: random.list(1, 3, symbol) };
  const rules = random.list(5, 10, (i) => ({
    from: i < 2 ? `p${i}` : control(),
    top: i < 4 ? `g${i}` : symbol(),
    to: control(),
    pushed: random.list(0, random.pick([0, 1, 1, 2, 3]), symbol),
  }));
  const lines = rules.map(
    ({ from, top, to, pushed }) => `${from}<${top}> --> ${to}<${pushed.join(" ")}>`,
  );
  return { initial, rules, text: [`(${textOf(initial)})`, ...lines].join("\n") };
}

/** By the definition of a step. It leaves out the configurations that are too deep, and says whether there were any. */
export function configurationsOf({ initial, rules }, deepest) {
  const all = new Map([[textOf(initial), initial]]);
  let isWhole = true;
  for (const here of all.values()) {
    const [top, ...rest] = here.stack;
    here.next = rules
      .filter((rule) => rule.from === here.control && rule.top === top)
      .map(({ to, pushed }) => ({ control: to, stack: [...pushed, ...rest] }));
    for (const next of here.next) {
      if (next.stack.length > deepest) isWhole = false;
      else if (!all.has(textOf(next))) all.set(textOf(next), next);
    }
    if (all.size > 3000) return { all, isWhole: false };
  }
  return { all, isWhole };
}

/** One location for each configuration. Where it is `cut`, all steps lead to some that are left out. */
function asDve(all) {
  const [texts, list] = [[...all.keys()], [...all.values()]];
  const isListed = (each) => all.has(textOf(each));
  const edges = list.flatMap(({ next }, i) =>
    next.filter(isListed).map((each) => `s${i} -> s${texts.indexOf(textOf(each))} {}`),
  );
  const where = (name) =>
    [
      "0",
      ...list.flatMap(({ control, stack, next }, i) =>
        (
          name === "cut"
            ? next.length > 0 && !next.some(isListed)
            : control === name || stack[0] === name
        )
          ? [`P.s${i}`]
          : [],
      ),
    ].join(" || ");
  return {
    model: loadModel(
      `process P { state ${list.map((_, i) => `s${i}`)}; init s0; ${edges.length > 0 ? `trans ${edges};` : ""} } system async;`,
    ),
    propositions: Object.fromEntries(["p1", "g0", "g1", "cut"].map((name) => [name, where(name)])),
  };
}

/** Gives the verdicts. If the stack has no bound, only the runs with a low one are known, and each violation among them must be found. */
export async function comparePushdown(system, random, note) {
  const model = loadModel(note(system.text), { file: "model.pds" });
  const deep = configurationsOf(system, 12);
  const { isWhole } = deep;
  const { all } = isWhole ? deep : configurationsOf(system, 4);
  const formula = () => randomFormula(random, ["p1", "g0", "g1"], random.between(1, 4));
  const properties = note([
    { kind: "ltl", formula: formula() },
    { kind: "ltl", formula: `G F (${formula()})` },
    { kind: "invariant", formula: "!(p1 && g0)" },
    ...(isWhole ? [{ kind: "deadlock" }] : []),
  ]);
  const { model: twin, propositions } = asDve(all);
  const report = await check(model, properties);
  const expected = await check(twin, properties, {
    propositions,
    fairWhen: isWhole ? [] : ["!cut"],
  });
  if (report.results.some(({ trace }) => trace))
    assert.deepEqual(
      replay(model, report).replays.filter(({ confirmed }) => !confirmed),
      [],
    );
  const verdicts = report.results.map(({ verdict }) => verdict);
  if (!isWhole) {
    expected.results.forEach(({ verdict }, i) =>
      assert.ok(verdict === "holds" || verdict === verdicts[i]),
    );
    return verdicts;
  }
  const summary = ({ results }) =>
    results.map(({ verdict, kind, trace }) => [verdict, kind !== "ltl" && trace?.steps.length]);
  assert.deepEqual(summary(report), summary(expected));
  const { finite, heads } = await stats(model);
  const tops = [...all.values()].map(({ control, stack }) =>
    textOf({ control, stack: stack.slice(0, 1) }),
  );
  assert.deepEqual([finite, new Set(heads)], [true, new Set(tops)]);
  return verdicts;
}
