import { check, InputError, loadModel, translate } from "../../src/index.js";
import { smv } from "../support/smv.js";

test("modules that double at each level are refused in time", () => {
  const modules = Array.from(
    { length: 60 },
    (_, i) => `MODULE m${i} VAR a : m${i + 1}; b : m${i + 1};`,
  );
  expect(() =>
    smv(`MODULE main VAR m : m0; ${modules.join(" ")} MODULE m60`, { dialect: "nusmv" }),
  ).toThrow("more than");
});

test("an atom of a hundred thousand terms compiles", async () => {
  const model = loadModel(`byte x; int c[40];
    process P { state a; init a; trans a -> a { effect x = (x + 1) % 4, c[x] = x * 1000 - 900; }; }
    system async;`);
  const propositions = { p0: "c[x]" };
  for (let i = 1; i <= 17; i++) propositions[`p${i}`] = `p${i - 1} + p${i - 1}`;
  const { results } = await check(model, [{ kind: "invariant", formula: "p17 != 1" }], {
    propositions,
  });
  expect(results[0].verdict).toBe("holds");
});

test("a formula whose automaton explodes is refused", () => {
  const formula = Array.from({ length: 30 }, (_, i) => `F p${i}`).join(" && ");
  expect(() => translate(formula)).toThrow(InputError);
  expect(() => translate(formula)).toThrow(/too large/);
});
