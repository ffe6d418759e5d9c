import { internalsOf } from "../../src/api/input/models.js";
import { loadModel } from "../../src/index.js";
import { actionsOf } from "../../src/model/actions.js";
import { valueSetsOf } from "../../src/model/value-sets.js";
import { tameModel, wildModel } from "../support/random-model.js";
import { forEachSeed } from "../support/random.js";
import { explicitGraph } from "../support/reference.js";

function setsOf(model) {
  const { system } = internalsOf(model);
  return valueSetsOf(system, actionsOf(system));
}

test("the sets have every value of every reachable state", () =>
  forEachSeed(200, (random, note) => {
    const text = note(random.chance(0.7) ? wildModel(random) : tameModel(random).text);
    const model = loadModel(text, { overflow: random.pick(["error", "wrap"]) });
    const sets = setsOf(model);
    const missing = (explicitGraph(model, 300) ?? []).filter(({ state }) =>
      state.some((value, slot) => sets[slot]?.has(value) === false),
    );
    expect(missing).toEqual([]);
  }));

test("they have gaps where an interval has none, and leave a long counter to its interval", () => {
  const [timer, counter] = setsOf(
    loadModel(`byte t = 255, n;
      process P { state s; init s; trans
        s -> s { effect t = 3; },
        s -> s { guard t != 0; effect t = (t - 1) | (t == 255) * 255; },
        s -> s { guard n < 200; effect n = n + 1; }; }
      system async;`),
  );
  expect([...timer].sort((a, b) => a - b)).toEqual([0, 1, 2, 3, 255]);
  expect(counter).toBeUndefined();
});
