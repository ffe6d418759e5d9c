import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { internalsOf } from "../../src/api/input/models.js";
import { check, loadModel, stateGraph, stats } from "../../src/index.js";
import { transitionsOf } from "../../src/model/system.js";
import { qualifiedName } from "../../src/model/variable.js";
import { dveCheck, dveCheckJson, scratchFiles } from "../support/command.js";
import { randomFormula } from "../support/random-formula.js";
import { tameModel, wildModel } from "../support/random-model.js";
import { forEachSeed } from "../support/random.js";
import { cyclicComponents, explicitGraph } from "../support/reference.js";

const file = scratchFiles();
const idsOf = (graph) => Array.from({ length: graph.states }, (_, id) => id);
const tally = (items, length) =>
  items.reduce((counts, item) => (counts[item]++, counts), new Array(length).fill(0));

test("details and shape are those of the interpreter's graph", () =>
  forEachSeed(150, async (random, note) => {
    const loaded = loadModel(note(random.chance(0.5) ? wildModel(random) : tameModel(random).text));
    const nodes = explicitGraph(loaded, 600);
    if (!nodes) return;
    const model = internalsOf(loaded).system;
    const { details, graph, levelWidths } = await stats(loaded, {
      details: true,
      graph: true,
      store: random.pick(["fast", "compact"]),
    });
    const edges = nodes.flatMap((node) => node.edges);
    expect(levelWidths).toEqual(
      tally(
        nodes.map(({ level }) => level),
        nodes.at(-1).level + 1,
      ),
    );

    const fired = tally(
      edges.flatMap(({ transitions }) => transitions.map(({ id }) => id)),
      model.processes.flatMap(transitionsOf).length,
    );
    expect(details.transitions.map((each) => each.fired)).toEqual(fired);
    for (const variable of model.variables.filter(({ role }) => role === "data")) {
      const values = nodes.flatMap(({ state }) => [
        ...state.subarray(variable.slot, variable.slot + variable.initial.length),
      ]);
      expect(details.variables.find(({ name }) => name === qualifiedName(variable))).toMatchObject({
        min: Math.min(...values),
        max: Math.max(...values),
      });
    }
    expect(
      details.unreachedLocations.map(({ process, location }) => `${process}.${location}`),
    ).toEqual(
      model.processes.flatMap(({ name, location, locations }) =>
        locations
          .filter((_, i) => nodes.every(({ state }) => state[location.slot] !== i))
          .map((each) => `${name}.${each.name}`),
      ),
    );

    const targetsOf = (node) => nodes[node].edges.map(({ to }) => to);
    const cyclic = cyclicComponents([0], targetsOf);
    expect(graph).toMatchObject({
      maxInDegree: Math.max(
        ...tally(
          edges.map(({ to }) => to),
          nodes.length,
        ),
      ),
      maxOutDegree: Math.max(...nodes.map((node) => node.edges.length)),
      cyclicSccs: cyclic.length,
      sccs: cyclic.length + nodes.length - cyclic.flat().length,
      largestScc: Math.max(1, ...cyclic.map(({ length }) => length)),
      terminalSccs:
        cyclic.filter((members) => members.flatMap(targetsOf).every((to) => members.includes(to)))
          .length + nodes.filter((node) => node.edges.length === 0).length,
    });
  }));

test("a reduced graph has the counts of stats, and only edges of the full graph", () =>
  forEachSeed(120, async (random, note) => {
    const model = loadModel(note(tameModel(random, { faults: true }).text));
    const full = await stateGraph(model, { maxStates: 1500 });
    if (!full.complete) return;
    const edgesOf = (graph) => {
      const names = idsOf(graph).map((id) => JSON.stringify(graph.node(id).values));
      return names.flatMap((name, id) =>
        graph.edgesFrom(id).map(({ to, step }) => name + JSON.stringify(step) + names[to]),
      );
    };
    const reduced = await stateGraph(model, { reduction: "stubborn" });
    const { states, transitions, deadlocks } = await stats(model, { reduction: "stubborn" });
    const [all, kept] = [new Set(edgesOf(full)), edgesOf(reduced)];
    expect([
      reduced.states,
      kept.length,
      idsOf(reduced).filter((id) => reduced.node(id).deadlock).length,
    ]).toEqual([states, transitions, deadlocks]);
    expect(kept.filter((edge) => !all.has(edge))).toEqual([]);
  }));

test("a product marks an accepting lasso exactly if the formula is violated", () =>
  forEachSeed(80, async (random, note) => {
    const { text, atoms } = tameModel(random);
    const [model, property] = [
      loadModel(note(text)),
      { kind: "ltl", formula: note(randomFormula(random, atoms, 2)) },
    ];
    const graph = await stateGraph(model, { property, maxStates: 2000 });
    if (!graph.complete) return;
    const marked = (id) =>
      graph
        .edgesFrom(id)
        .filter((edge) => edge.inCounterexample)
        .map(({ to }) => to);
    const isShown = cyclicComponents([0], marked).some((cycle) =>
      cycle.some((id) => graph.node(id).accepting),
    );
    expect(isShown).toBe((await check(model, [property])).results[0].verdict === "violated");
  }));

describe("the graph command", () => {
  const model = "models/philosophers.dve";
  const { states, transitions } = dveCheckJson("stats", model);

  test("writes each format with every state and transition", () => {
    const [head, ...edges] = dveCheck("graph", model, "--format", "aut")
      .stdout.trimEnd()
      .split("\n");
    expect([head, edges.length]).toEqual([`des (0,${transitions},${states})`, transitions]);
    expect(edges.every((edge) => /^\(\d+,"[^"]+",\d+\)$/.test(edge))).toBe(true);

    expect(dveCheckJson("graph", model, "-o", file("g.jsonl"))).toMatchObject({
      status: 0,
      states,
      transitions,
    });
    const records = readFileSync(file("g.jsonl"), "utf8")
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect([records.length, records.filter(({ deadlock }) => deadlock).length]).toEqual([
      1 + states + transitions,
      1,
    ]);
    expect(dveCheck("graph", model).stdout.match(/^ {2}\d+ -> /gm)).toHaveLength(transitions);
  });

  test("draws states and processes without Graphviz installed", () => {
    expect(
      dveCheck("graph", "models/peterson.dve", "--format", "svg").stdout.match(/class="edge"/g),
    ).toHaveLength(35);
    expect(
      dveCheck("graph", "models/peterson.dve", "--processes", "--format", "svg").stdout,
    ).toContain("flag[0] = 1");
  });

  test("gives advice on a graph too large to draw, and leaves no file", () => {
    const { status, stderr } = dveCheck("graph", "models/filter-lock.dve", "-o", file("large.svg"));
    expect([status, existsSync(file("large.svg"))]).toEqual([2, false]);
    expect(stderr).toContain("too many to draw");
  });

  test("never overwrites its input, and leaves no draft behind", () => {
    const own = file("own.dve", readFileSync(model));
    expect(dveCheck("graph", own, "--format", "dot", "-o", own).stderr).toContain("it is an input");
    expect(dveCheck(own, "--html", own).status).toBe(2);
    expect(dveCheck(own, "--html", file("no/such.html")).stderr).toContain(
      "its folder does not exist",
    );
    expect(readFileSync(own)).toEqual(readFileSync(model));
    expect(readdirSync(dirname(own)).filter((name) => name.endsWith(".part"))).toEqual([]);
  });
});

test("a trace is written as ITF", () => {
  dveCheck(
    "models/alternating-bit.dve",
    "--ltl",
    "G F User.served",
    "--ltl",
    "false",
    "--itf",
    file("t.itf.json"),
  );
  const { vars, states, loop } = JSON.parse(readFileSync(file("t.itf.json"), "utf8"));
  const zero = { "#bigint": "0" };
  expect([loop, Object.keys(states[1])]).toEqual([0, ["#meta", ...vars]]);
  expect(states[1]).toMatchObject({
    "#meta": { index: 1 },
    Sender: "sending",
    "Sender->bit": zero,
    data: [{ "#tup": [zero, zero] }],
  });
  expect(existsSync(file("t.2.itf.json"))).toBe(true);
});
