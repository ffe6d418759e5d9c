import assert from "node:assert/strict";
import { internalsOf } from "../../src/api/input/models.js";
import { pack } from "../../src/explicit/compiler/layout.js";
import { PackedSystem } from "../../src/explicit/compiler/packed-system.js";
import { programOf } from "../../src/explicit/compiler/program.js";
import { Script } from "../../src/explicit/compiler/script.js";
import { loadModel, stats } from "../../src/index.js";
import { stepsFrom } from "../../src/languages/dve/interpreter.js";
import { binaryRange, unaryRange } from "../../src/model/intervals.js";
import { applyBinary, applyUnary, isDivision, LEVELS } from "../../src/model/operators.js";
import { tameModel, wildModel } from "../support/random-model.js";
import { forEachSeed, scaled } from "../support/random.js";
import { countsOf, explicitGraph } from "../support/reference.js";

test("the compiler gives the interpreter's successors and faults on random models", async () => {
  const seen = { steps: 0, faults: 0 };
  await forEachSeed(400, (random, note) => {
    const overflow = note(random.pick(["error", "wrap"]));
    const model = internalsOf(loadModel(note(wildModel(random)), { overflow })).system;
    const program = programOf(model);
    const system = new PackedSystem(program);
    const { width } = system;
    let interpreted = 0;
    const interpret = system.interpret.bind(system);
    system.interpret = (count) => (interpreted++, interpret(count));

    let [state] = model.initialStates;
    for (let i = 0; i < 60; i++) {
      const steps = stepsFrom(model, state);
      const next = steps.flatMap((step) => (step.next ? [step.next] : []));
      system.current.set(pack(model, program.layout, state));
      system.faults = interpreted = 0;
      const compiled = Array.from({ length: system.expand(0) }, (_, j) =>
        system.unpack(system.successors.subarray(j * width, (j + 1) * width)).join(),
      );
      assert.equal(
        compiled.sort().join("\n"),
        next
          .map((each) => each.join())
          .sort()
          .join("\n"),
      );
      assert.equal(system.faults, steps.length - next.length);
      seen.faults += system.faults;
      if (interpreted === 0) seen.steps += next.length;
      state = next.length > 0 ? random.pick(next) : model.initialStates[0];
    }
  });
  // The comparison is worth something only if generated code did the work.
  expect(seen.steps).toBeGreaterThan(scaled(10_000));
  expect(seen.faults).toBeGreaterThan(scaled(1000));
});

test("stats gives the counts of the interpreter's graph", async () => {
  await forEachSeed(200, async (random, note) => {
    const model = loadModel(
      note(random.chance(0.5) ? wildModel(random) : tameModel(random, { faults: true }).text),
    );
    const graph = explicitGraph(model, 500);
    const store = note(random.pick(["fast", "compact"]));
    if (graph)
      expect(await stats(model, { store })).toMatchObject({ ...countsOf(graph), complete: true });
  });
});

test("the range of an operator holds its value for any operands in range", async () => {
  await forEachSeed(3000, (random, note) => {
    const operand = () => {
      const reach = random.pick([2, 5, 40, 300, 70_000, 2 ** 31 - 1]);
      const low = random.pick([0, -reach]);
      const [min, value, max] = random
        .list(3, 3, () => random.between(low, reach))
        .sort((a, b) => a - b);
      return note({ range: { min, max }, value: random.pick([min, value, max]) });
    };
    const [a, b] = [operand(), operand()];
    const outside = (value, { min, max }) => value < min || value > max;
    const binary = Object.keys(LEVELS).filter((each) => !(isDivision(each) && b.value === 0));
    expect(
      binary.filter((each) =>
        outside(applyBinary(each, a.value, b.value), binaryRange(each, a.range, b.range)),
      ),
    ).toEqual([]);
    const unary = ["-", "~", "!", "byte", "int"];
    expect(
      unary.filter((each) => outside(applyUnary(each, a.value), unaryRange(each, a.range))),
    ).toEqual([]);
  });
});

test("variables take only the bits that their values need", () => {
  const counters = Array.from({ length: 16 }, (_, i) => `c${i}`);
  const steps = counters.map(
    (name) => `s -> s { guard ${name} < 3; effect ${name} = ${name} + 1; }`,
  );
  const text = `int ${counters}; process P { state s; init s; trans ${steps}; } system async;`;
  expect(programOf(internalsOf(loadModel(text)).system).layout.width).toBe(1);
});

test("a state of hundreds of words, and a location with thousands of transitions, compile", async () => {
  const steps = Array.from(
    { length: 3000 },
    (_, i) => `s -> t { guard a[${i % 900}] == 0; effect a[${i % 900}] = ${i}; }`,
  );
  const model = loadModel(
    `int a[900]; process P { state s, t; init s; trans ${steps}; } system async;`,
  );
  expect(await stats(model)).toMatchObject({ states: 3001, transitions: 3000, deadlocks: 3000 });
});

test("a lockstep may have more steps than there are transitions", async () => {
  const processes = Array.from(
    { length: 10 },
    (_, i) => `process P${i} { state a, b, c; init a; trans a -> b {}, a -> c {}; }`,
  );
  expect(await stats(loadModel(`${processes.join("\n")} system sync;`))).toMatchObject({
    states: 1025,
    deadlocks: 1024,
  });
});

test("code that no string could hold is refused", () => {
  const [script, body] = [new Script(), " ".repeat(2 ** 20)];
  expect(() => Array.from({ length: 600 }, () => script.define("n", body))).toThrow(
    "smaller types",
  );
});
