import fc from "fast-check";
import { NestedDfs } from "../../src/explicit/search/nested-dfs.js";
import { Memory } from "../../src/explicit/store/memory.js";
import { reachableComponents } from "../../src/graphs/components.js";
import { cyclicComponents } from "../support/reference.js";

const graphs = fc.integer({ min: 1, max: 14 }).chain((size) =>
  fc.record({
    edges: fc.array(fc.array(fc.nat(size - 1), { maxLength: 3 }), {
      minLength: size,
      maxLength: size,
    }),
    accepting: fc.array(fc.nat(size - 1), { maxLength: 3 }),
  }),
);

function graphOf({ edges, accepting, isWeak = false }) {
  return {
    initialNodes: [0],
    isWeak,
    isAccepting: (node) => accepting.includes(node),
    expand(node) {
      this.successors = Int32Array.from(edges[node]);
      return edges[node].length;
    },
  };
}

/** Runs several searches over one memory, a single step at a time, in the order of a schedule. */
function search(graph, threads = 1, schedule = [0]) {
  const memory = new Memory();
  const searches = [new NestedDfs(graphOf(graph), memory)];
  for (let thread = 1; thread < threads; thread++) {
    searches.push(new NestedDfs(graphOf(graph), new Memory(memory.shareAll(), thread)));
  }
  // Every thread gets a turn now and then, or one could wait for another for ever.
  const turns = [...schedule, ...searches.keys()];
  for (let turn = 0; ; turn++) {
    let steps = threads === 1 ? 1000 : 1;
    searches[turns[turn % turns.length] % threads].work(undefined, {
      isOver: () => steps-- === 0,
      end() {},
    });
    const all = searches.map((each) => each.progress());
    const found = all.find((each) => each.found)?.found;
    if (found || all.every(({ isDone }) => isDone))
      return { found, states: all.reduce((sum, { states }) => sum + states, 0) };
  }
}

function expectRightAnswer(graph, { found }) {
  const { edges, accepting } = graph;
  const cyclic = cyclicComponents([0], (node) => edges[node]).flat();
  expect(found !== undefined).toBe(cyclic.some((node) => accepting.includes(node)));
  if (!found) return;
  const { nodes, loop } = found;
  expect(nodes[0]).toBe(0);
  nodes.forEach((node, i) => expect(edges[node]).toContain(nodes[i + 1] ?? nodes[loop]));
  expect(nodes.slice(loop).some((node) => accepting.includes(node))).toBe(true);
}

const schedules = fc.array(fc.nat(5), { maxLength: 60, size: "max" });

test("nested DFS finds an accepting lasso exactly where a component has an accepting cycle", () => {
  fc.assert(
    fc.property(graphs, (graph) => expectRightAnswer(graph, search(graph))),
    { seed: 1, numRuns: 3000 },
  );
});

test("so do several searches together, however their steps interleave", () => {
  fc.assert(
    fc.property(graphs, fc.integer({ min: 2, max: 3 }), schedules, (graph, threads, schedule) =>
      expectRightAnswer(graph, search(graph, threads, schedule)),
    ),
    { seed: 3, numRuns: 3000 },
  );
});

test("in a weak graph the outer search alone is enough", () => {
  fc.assert(
    fc.property(
      graphs,
      fc.integer({ min: 1, max: 2 }),
      schedules,
      ({ edges, accepting }, threads, schedule) => {
        const whole = cyclicComponents([0], (node) => edges[node]).filter((nodes) =>
          nodes.some((node) => accepting.includes(node)),
        );
        const graph = { edges, accepting: [...accepting, ...whole.flat()], isWeak: true };
        expectRightAnswer(graph, search(graph, threads, schedule));
      },
    ),
    { seed: 4, numRuns: 1000 },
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
      const numbers = reachableComponents(edges.length, (node) => edges[node]);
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
