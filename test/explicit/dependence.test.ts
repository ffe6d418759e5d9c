// Pairs of steps whose order matters, in ways that random models seldom have.

import { check, compareReduction, loadModel, stats } from "../../src/index.js";
import { withSwitch } from "../support/switches.js";

withSwitch("NO_PRESEARCH");

const two = (globals, first, second) =>
  loadModel(`${globals}
    process P { byte i; state a, b, c; init a; trans ${first}; }
    process Q { byte i; state a, b, c; init a; trans ${second}; }
    system async;`);

describe.each(["stubborn", "process"])("with the method %s", (reduction) => {
  test.each([
    ["x", "!y"],
    ["x == z", "y != z"],
    ["z == x", "z != y"],
    ["x > 0", "y <= 0"],
  ])("the guards %s and %s do not exclude each other", async (first, second) => {
    const model = two(
      "byte x = 1, y, z = 1;",
      `a -> b { guard ${first}; effect y = 1; }`,
      `a -> b { guard ${second}; effect x = 0; }`,
    );
    expect((await stats(model, { reduction })).deadlocks).toBe(2);
  });

  test("steps that share nothing are taken in one order", async () => {
    expect((await stats(two("", "a -> b {}", "a -> b {}"), { reduction })).states).toBe(3);
  });

  test("a fault in an update is not put off for ever", async () => {
    const model = two("", "a -> b {}, b -> a {}", "a -> b {}, b -> c { effect i = 1 / i; }");
    expect((await check(model, [], { reduction })).results[0].verdict).toBe("fault");
  });

  test.each(["invariant", "ltl"])(
    "steps that can only make an %s fault are visible",
    async (kind) => {
      const blink = "a -> b { effect i = 1; }, b -> c { effect i = 0; }";
      const formula = `${kind === "ltl" ? "G " : ""}v[P->i + Q->i] == 0`;
      const model = two("byte v[2];", blink, blink);
      const { results } = await check(model, [{ kind, formula }], { reduction });
      expect(results[0].verdict).toBe("fault");
    },
  );

  test.each([2, 3, 4, 5, 6])(
    "a process that spins through %d locations does not hide another",
    async (length) => {
      const ring = Array.from({ length }, (_, i) => `s${i}`);
      const model = loadModel(`
        process Spin { state in, ${ring}; init in; trans
          in -> s0 {}, ${ring.map((from, i) => `${from} -> ${ring[(i + 1) % length]} {}`)}; }
        process Late { state a, b, c; init a; trans a -> b {}, b -> c {}; }
        system async;`);
      const properties = [
        { kind: "invariant", formula: "!Late.c" },
        { kind: "ltl", formula: "G !Late.c" },
        { kind: "ltl", formula: "G F !Late.c" },
      ];
      const { results } = await check(model, properties, { reduction });
      expect(results.map(({ verdict }) => verdict)).toEqual(["violated", "violated", "violated"]);
      await compareReduction(model, properties, { reduction, selfCheck: true });
    },
  );
});

test("a state that is expanded in full to break a cycle keeps its own successors", async () => {
  for (const order of ["a -> b {}, a -> c {}", "a -> c {}, a -> b {}"]) {
    const model = two("", `${order}, b -> a {}`, "a -> b {}");
    const { results } = await check(model, [{ kind: "ltl", formula: "F Q.b" }]);
    expect(results[0]).toMatchObject({ verdict: "violated", reduced: true });
  }
});

test("under LTL, a run of invisible steps is reduced all the way", async () => {
  const count = "a -> a { guard i < 20; effect i = i + 1; }";
  const model = two("byte x;", count, count);
  const { results } = await check(model, [{ kind: "ltl", formula: "G F x == 0" }]);
  expect(results[0].states).toBe(41);
});

test("a set that rests on a partner being gone is not reused while that partner waits", async () => {
  for (const order of ["gone {}, start -> wait", "wait {}, start -> gone"]) {
    const model = loadModel(`byte x, go; channel c;
      process Q { state start, gone, wait, ready, done; init start; trans
        start -> ${order} {}, wait -> ready { guard go; }, ready -> done { sync c!; }; }
      process P { state a, b, end; init a; trans a -> b { sync c?; }, b -> end { guard x == 0; }; }
      process R { state a, b; init a; trans a -> b { effect x = 1; }; }
      process W { state a, b, c; init a; trans a -> b { effect go = 1; }, a -> c { effect go = 1; }; }
      system async;`);
    expect((await stats(model, { reduction: "stubborn" })).deadlocks).toBe(6);
  }
});

test("a spinning state is not excused by its neighbour in the queue", async () => {
  const branches = ["a -> spin { effect x = 1; }", "a -> b {}"];
  for (const order of [branches, [...branches].reverse()]) {
    const model = loadModel(`byte x;
      process P { state a, spin, b, c; init a; trans ${order}, spin -> spin {}, b -> c {}; }
      process Q { state a, b; init a; trans a -> b { guard x; }; }
      system async;`);
    const { results } = await check(model, [{ kind: "invariant", formula: "!Q.b" }]);
    expect(results[0]).toMatchObject({ verdict: "violated", reduced: true });
  }
});
