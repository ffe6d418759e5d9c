// Corners of symmetry that random models seldom come to.

import { internalsOf } from "../../src/api/input/models.js";
import { check, loadModel, stats } from "../../src/index.js";
import { membersNamedBy } from "../../src/model/named-members.js";

test.each([
  ["all three take turns", "(rank[j] + 2) % 3", "false"],
  [
    "two take turns, and the third moves in its place",
    "rank[j] == 2 ? 2 : 1 - rank[j]",
    "rank[i] == 2",
  ],
])("a loop is fair only after its permutation has come round: %s", async (_, next, stays) => {
  // Among the representatives, it is always the same one that goes.
  const model = loadModel(`type Id = scalarset(3); 0..2 rank[Id] = any; bool done;
    fair process P(i : Id) { trans
      go: { guard rank[i] == 0; effect for (j : Id) { rank[j] = ${next} }; }
      stay: { guard ${stays}; }
      quit: { effect done = true; } }
    system async;`);
  const formula = "(forall (i : Id, j : Id) i == j || rank[i] != rank[j]) -> F done";
  const { results } = await check(model, [{ kind: "ltl", formula }], { engine: "explicit" });
  expect(results[0]).toMatchObject({ verdict: "violated", symmetry: true });
});

test("an ordered channel keeps its order under a permutation", async () => {
  const model = loadModel(
    "type Id = scalarset(2); Id first = any; channel {Id} c[2]; process P { trans put(j : Id): { sync c!j; } } system async;",
  );
  // Each of the seven contents, told by whether each message is `first`.
  expect((await stats(model, { symmetry: true })).states).toBe(7);
});

test.each([
  "n = a[j] + 1",
  "a[j] = table[n % 4], n += 1",
  "a[j] = exists (x : s) true, s += j",
  "a[j] = exists (x : c) true, c!1",
  "a[j] = exists (x : 0..1, y : sets[x]) true, sets[0] += j",
])("the rounds of a loop with %s do not commute", (body) => {
  const { warnings } =
    loadModel(`type Id = scalarset(2); byte n, a[Id], table[4]; set {Id} s, sets[2]; unordered channel {byte} c[2];
    process P { trans t: { effect for (j : Id) { ${body} }; } } system async;`);
  expect(warnings.map(({ code }) => code)).toContain("order-dependent-loop");
});

test.each([
  [
    "type Id = scalarset(300); Id? x; process P { trans t(j : Id): { effect x = j; } }",
    "over 256 values",
  ],
  [
    "type Id = scalarset(2); type Some = set {Id}; process P(s : Some) { bool b; trans t: { effect b = true; } }",
    "a key",
  ],
])("%s is searched without symmetry", async (text, reason) =>
  expect(
    (await stats(loadModel(`${text} system async;`), { symmetry: true })).whyNoSymmetry,
  ).toContain(reason),
);

test("a test that no formula has made names every member, if a permutation can change it", () => {
  const { system } = internalsOf(
    loadModel(
      "type Id = scalarset(3); bool on[Id], plain; Id? who; process P(i : Id) { trans t: { effect on[i] = plain, who = i; } } system async;",
    ),
  );
  const { pool, variables, processes, symmetry } = system;
  const places = ["on", "who", "plain"].map((name) =>
    pool.place(
      variables.find((each) => (each.declared ?? each).name === name),
      pool.constant(0),
    ),
  );
  const tests = [...places, pool.taken(processes[0].locations[0].transitions)];
  expect(tests.map((each) => membersNamedBy(symmetry, [each]).size)).toEqual([3, 3, 0, 3]);
});
