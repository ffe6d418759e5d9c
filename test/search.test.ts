import fc from "fast-check";
import { componentsOf } from "../src/automata/components.js";
import { NestedDfs } from "../src/search/nested-dfs.js";
import { Slice } from "../src/search/search.js";
import { StateTable } from "../src/store/state-table.js";
import { cyclicComponents } from "./support/reference.js";

const graphs = fc.integer({ min: 1, max: 14 }).chain((size) =>
  fc.record({
    edges: fc.array(fc.array(fc.nat(size - 1), { maxLength: 3 }), {
      minLength: size,
      maxLength: size,
    }),
    accepting: fc.array(fc.nat(size - 1), { maxLength: 3 }),
  }),
);

/** Pauses after every state, which must change nothing. */
function search({ edges, accepting }) {
  const dfs = new NestedDfs({
    initial: 0,
    isAccepting: (node) => accepting.includes(node),
    expand: (node, successors) => (
      edges[node].forEach((next) => successors.push(next)),
      edges[node].length
    ),
  });
  while (!dfs.advance(new Slice(Infinity, dfs.states)));
  return dfs;
}

test("nested DFS finds an accepting lasso exactly where a component has an accepting cycle", () => {
  fc.assert(
    fc.property(graphs, (graph) => {
      const { edges, accepting } = graph;
      const { found } = search(graph);
      const cyclic = cyclicComponents([0], (node) => edges[node]).flat();
      expect(found !== undefined).toBe(cyclic.some((node) => accepting.includes(node)));
      if (!found) return;
      const { nodes, loop } = found;
      expect(nodes[0]).toBe(0);
      nodes.forEach((node, i) => expect(edges[node]).toContain(nodes[i + 1] ?? nodes[loop]));
      expect(nodes.slice(loop).some((node) => accepting.includes(node))).toBe(true);
    }),
    { seed: 1, numRuns: 4000 },
  );
});

test("a cycle that only the inner search can see is found", () => {
  const { found } = search({ edges: [[1], [2], [3], [1]], accepting: [2] });
  expect(found).toEqual({ nodes: [0, 1, 2, 3], loop: 1 });
});

test("a path of a million nodes needs no call stack", () => {
  const last = 1_000_000;
  const edges = Array.from({ length: last + 1 }, (_, node) => (node < last ? [node + 1] : []));
  expect(search({ edges, accepting: [0] })).toMatchObject({ states: last + 1, found: undefined });
});

test("the components of automata are those of a second algorithm", () => {
  fc.assert(
    fc.property(graphs, ({ edges }) => {
      const numbers = componentsOf(edges.length, (node) => edges[node]);
      const groups = cyclicComponents([0], (node) => edges[node]);
      edges.forEach((targets, a) => {
        for (const b of numbers[a] < 0 ? [] : targets) {
          expect(numbers[b]).toBeLessThanOrEqual(numbers[a]);
          expect(numbers[a] === numbers[b]).toBe(
            groups.some((group) => group.includes(a) && group.includes(b)),
          );
        }
      });
    }),
    { seed: 2, numRuns: 1000 },
  );
});

test.each([1, 3, 60])(
  "a table of width %i numbers states as a map does, while it grows",
  (width) => {
    const table = new StateTable(width);
    const expected = new Map();
    const stateOf = (key) =>
      Int32Array.from({ length: width }, (_, word) => (word === width - 1 ? key : key % 2) << 14);
    for (let batch = 0; batch < 100; batch++) {
      const keys = Array.from({ length: 3 * batch }, (_, i) => (batch * 7919 + i * i) % 9001);
      const ids = table.addAll(
        Int32Array.from(keys.flatMap((key) => [...stateOf(key)])),
        keys.length,
      );
      for (const key of keys) if (!expected.has(key)) expected.set(key, expected.size);
      expect([...ids.subarray(0, keys.length)]).toEqual(keys.map((key) => expected.get(key)));
    }
    const state = new Int32Array(width);
    const lost = [...expected].filter(
      ([key, id]) => (table.read(id, state), state.join() !== stateOf(key).join()),
    );
    expect(lost).toEqual([]);
  },
);
