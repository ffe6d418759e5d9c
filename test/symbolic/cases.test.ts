import { internalsOf } from "../../src/api/input/models.js";
import { check, loadModel } from "../../src/index.js";
import { actionStepsFrom } from "../../src/model/action-steps.js";
import { actionsOf } from "../../src/model/actions.js";
import { analysisOf } from "../../src/symbolic/processes/analysis.js";
import { casesOfActions } from "../../src/symbolic/processes/cases.js";
import { Domains } from "../../src/symbolic/processes/domains.js";
import { forEachSeed, scaled } from "../support/random.js";

const MOST_STATES = 150;

/** An index may be an element, leave its array, or change before it is used. */
function indexingModel(random) {
  const index = () => random.pick(["i", "i", "j", "a[i]", "b[0]", "i + j", "(j + 1) % 3", "1"]);
  const place = () =>
    random.oneOf(
      () => `${random.pick(["a", "b"])}[${index()}]`,
      () => random.pick(["i", "j"]),
    );
  const value = () => random.oneOf(place, () => `(${place()} + 1) % ${random.between(2, 4)}`);
  const guard = () =>
    random
      .list(1, 2, () => `${value()} ${random.pick(["<=", "!=", "=="])} ${value()}`)
      .join(random.pick([" && ", " || "]));
  const transition = () =>
    `s -> s { ${random.chance(0.5) ? `guard ${guard()};` : ""} effect ${random.list(1, 2, () => `${place()} = ${value()}`)}; }`;
  return `byte a[3] = {1, 2, 0}, b[4], i, j; process P { state s; init s; trans
    s -> s { effect i = (i + 1) % ${random.between(3, 4)}; }, ${random.list(2, 4, transition)}; } system async;`;
}

function analysed(text) {
  const { system: model } = internalsOf(loadModel(text));
  const searched = { model, actions: actionsOf(model), resetsDeadVariables: false };
  return analysisOf(searched, new Domains(searched, Infinity).current);
}

test("in each reachable state, the cases have the steps and faults of their actions, once each", async () => {
  let added = 0;
  await forEachSeed(150, (random, note) => {
    const system = analysed(note(indexingModel(random)));
    const { model, actions, footprints } = system;
    const cases = casesOfActions(system, () => true).map(([action]) => action);
    added += Number(cases.length > footprints.size);
    const listed = (steps) => steps.map(({ actions: [{ id }], next }) => `${id}: ${next}`);
    const states = new Map(model.initialStates.map((state) => [`${state}`, state]));
    for (const state of states.values()) {
      const steps = actionStepsFrom(model, actions, state);
      expect(listed(actionStepsFrom(model, cases, state))).toEqual(listed(steps));
      for (const { next } of steps)
        if (next && states.size < MOST_STATES) states.set(`${next}`, next);
    }
  });
  expect(added).toBeGreaterThan(scaled(100));
});

test("a case uses one element, and an action stays whole if it only writes one or uses all", () => {
  const system = analysed(`byte a[3], i; process P { state s; init s; trans
    s -> s { effect i = (i + 1) % 3; },
    s -> s { effect a[i] = 1 - a[i]; },
    s -> s { effect a[i] = 1; },
    s -> s { effect a[0] = a[1], a[1] = a[2], a[2] = a[i]; }; } system async;`);
  const elementsOf = ([, { reads, writes }]) =>
    new Set([...reads, ...writes].filter((slot) => slot < 3)).size;
  expect(casesOfActions(system, () => true).map(elementsOf)).toEqual([0, 1, 1, 1, 3, 3]);
  expect(casesOfActions(system, () => false).map(elementsOf)).toEqual([0, 3, 3, 3]);
});

test.each([
  ["G F taken(P.flip)", "violated"],
  ["G (taken(P.flip) -> X !taken(P.flip))", "holds"],
  ["F G !taken(Q.flip)", "violated"],
])("a formula over steps takes all cases for their transition: %s", async (formula, verdict) => {
  // The array lies between the two indices, so it is above one of them.
  const flipper = (name) => `process ${name} { byte i; state s, t; init s; trans
    flip: s -> t { effect a[i] = 1 - a[i]; }, t -> s { effect i = (i + 1) % 5; }; }`;
  const model = loadModel(`byte a[5]; ${flipper("P")} ${flipper("Q")} system async;`);
  const { results } = await check(model, [{ kind: "ltl", formula }], { engine: "symbolic" });
  expect(results[0].verdict).toBe(verdict);
});
