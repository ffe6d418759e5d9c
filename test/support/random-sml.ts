// Random SML programs, each with a second implementation: a generator for each branch, which yields once a tick.

import assert from "node:assert/strict";
import { initialStateOf, loadModel, stateGraph } from "../../src/index.js";

const [INPUTS, OUTPUTS] = [
  ["a", "b"],
  ["x", "y", "z"],
];

/** `run()` gives a function from the inputs to the outputs after one more tick, or to "fault". */
export function randomSml(random) {
  function condition(depth = 2) {
    if (depth === 0 || random.chance(0.4)) {
      const name = random.pick([...INPUTS, ...INPUTS, ...OUTPUTS]);
      return { text: name, of: (values) => values[name] };
    }
    const [p, q] = [condition(depth - 1), condition(depth - 1)];
    return random.pick([
      { text: `!${p.text}`, of: (v) => !p.of(v) },
      { text: `(${p.text} & ${q.text})`, of: (v) => p.of(v) && q.of(v) },
      { text: `(${p.text} | ${q.text})`, of: (v) => p.of(v) || q.of(v) },
      { text: `(${p.text} == ${q.text})`, of: (v) => p.of(v) === q.of(v) },
    ]);
  }

  /** A statement returns the jump that leaves it, if any. */
  function block(depth, jumps) {
    const parts = random.list(1, 3, () => statement(depth, jumps));
    return {
      text: parts.map(({ text }) => text).join(";\n"),
      *run(world) {
        for (const part of parts) {
          const jump = yield* part.run(world);
          if (jump) return jump;
        }
      },
    };
  }

  function statement(depth, jumps) {
    const c = condition();
    if (depth === 0 || random.chance(0.3)) {
      if (random.chance(0.3)) {
        const word = random.pick(["skip", ...jumps]);
        return {
          text: word,
          *run() {
            yield* [];
            return word === "skip" ? undefined : word;
          },
        };
      }
      const target = random.pick(OUTPUTS);
      const [text, value] = random.pick([
        [`raise(${target})`, () => true],
        [`lower(${target})`, () => false],
        [`${target} := ${c.text}`, c.of],
        [`copy(${target}, ${c.text})`, c.of],
      ]);
      return {
        text,
        *run(world) {
          world.writes.push([target, value(world.values)]);
          yield;
        },
      };
    }
    return random.oneOf(
      () => {
        const [p, q] = [block(depth - 1, jumps), block(depth - 1, jumps)];
        return {
          text: `if ${c.text} then ${p.text} else ${q.text} endif`,
          *run(world) {
            return yield* (c.of(world.values) ? p : q).run(world);
          },
        };
      },
      () => loop(random.chance(0.6) && c, block(depth - 1, [...jumps, "exit"])),
      () => {
        const cases = random.list(1, 3, () => [
          condition(1),
          block(depth - 1, [...jumps, "break"]),
        ]);
        return {
          text: `switch ${cases.map(([test, body]) => `case ${test.text}: ${body.text}`).join("\n")} endswitch`,
          *run(world) {
            const first = cases.findIndex(([test]) => test.of(world.values));
            for (const [, body] of first < 0 ? [] : cases.slice(first)) {
              const jump = yield* body.run(world);
              if (jump) return jump === "break" ? undefined : jump;
            }
          },
        };
      },
      () => {
        const branches = random.list(2, 2, () => block(depth - 1, []));
        return {
          text: `parallel ${branches.map(({ text }) => text).join(" || ")} endparallel`,
          *run(world) {
            for (let live = branches.map((each) => each.run(world)); ; yield)
              if ((live = live.filter((each) => !each.next().done)).length === 0) return;
          },
        };
      },
    );
  }

  function loop(test, body) {
    return {
      text: `${test ? `while ${test.text} do ` : ""}loop ${body.text} endloop`,
      *run(world) {
        while (!test || test.of(world.values)) {
          const began = world.time;
          const jump = yield* body.run(world);
          if (jump) return jump === "exit" ? undefined : jump;
          if (world.time === began) yield;
        }
      },
    };
  }

  const main = random.chance(0.7) ? loop(false, block(3, [])) : block(3, []);
  return {
    text: `program P; input ${INPUTS}; output ${OUTPUTS};
      procedure copy(to, from) to := from endproc\n${main.text}\nendprog`,
    run() {
      const world = { time: 0, writes: [], values: {} };
      const outputs = Object.fromEntries(OUTPUTS.map((name) => [name, false]));
      const program = main.run(world);
      return (inputs) => {
        Object.assign(world, {
          time: world.time + 1,
          writes: [],
          values: { ...outputs, ...inputs },
        });
        program.next();
        Object.assign(outputs, Object.fromEntries(world.writes));
        return world.writes.some(([name, value]) => outputs[name] !== value)
          ? "fault"
          : { ...outputs };
      };
    },
  };
}

export const VECTORS = [false, true].flatMap((a) => [false, true].map((b) => ({ a, b })));
export const targetOf = (graph, state, inputs) =>
  graph
    .edgesFrom(state)
    .find(({ step }) =>
      Object.entries(step.inputs).every(([name, value]) => inputs[name] === value),
    )?.to;

/** Follows one random run in the checked system, in the minimal machine and in the generators. Gives its length. */
export async function compareSml(random, note) {
  const { text, run } = randomSml(random);
  const model = loadModel(note(text), { file: "p.sml" });
  const graph = await stateGraph(model);
  const where = ({ a, b }) => `a == ${a} && b == ${b}`;
  const tick = run();
  let inputs = random.pick(VECTORS);
  let [node, state] = [0, initialStateOf(model, { where: where(inputs) })];
  for (let time = 1; ; time++) {
    const expected = tick(inputs);
    node = targetOf(graph, node, inputs);
    inputs = random.pick(VECTORS);
    const [{ next, fault }, ...others] = state.successors({
      where: where(inputs),
      most: expected === "fault" ? 1 : 2,
    });
    if (expected === "fault") assert.ok(node === undefined && /raises .* lowers/.test(fault));
    if (expected === "fault" || time > 12) return time;
    assert.deepEqual([graph.node(node).values, others], [expected, []]);
    assert.deepEqual({ ...next.values, ...expected }, (state = next).values);
  }
}
