// A language of Kripke structures, written against the interfaces alone: "a b: a>b b>c" has the
// initial states a and b and two edges. The name of a state is an atom.

import { modelIn } from "../../src/api/input/models.js";
import { check, replay, stats } from "../../src/index.js";
import { parseFormula } from "../../src/logic/parser.js";
import { ExpressionPool } from "../../src/model/expression.js";

function load(text) {
  const [initial, edges] = text.split(": ").map((part) => part.split(" "));
  const names = [...new Set(text.match(/\w+/g))];
  const pool = new ExpressionPool();
  const location = {
    ...{ id: 0, slot: 0, role: "location", name: "K", isArray: false, initial: [0] },
    ...{ range: { min: 0, max: names.length - 1 }, locationNames: names },
  };
  const all = edges.map((edge, id) => {
    const [from, to] = edge.split(">").map((name) => names.indexOf(name));
    return { id, process: 0, from, to, guard: pool.constant(1), effects: [], line: 1 };
  });
  const locations = names.map((name, at) => ({
    ...{ name, isCommitted: false, assertions: [] },
    transitions: all.filter(({ from }) => from === at),
  }));
  const read = ({ token: { text } }) => ({
    kind: "atom",
    text,
    expression: pool.at(location, names.indexOf(text)),
  });
  return {
    system: {
      ...{ pool, variables: [location], channels: [], isLockstep: false },
      processes: [{ name: "K", location, locations, initial: 0 }],
      initialStates: initial.map((name) => Int32Array.of(names.indexOf(name))),
    },
    warnings: [],
    places: new Map(),
    stepsFrom: ([at]) =>
      locations[at].transitions.map((edge) => ({
        transitions: [edge],
        next: Int32Array.of(edge.to),
      })),
    formulaReader: (_, diagnostics) => ({
      formula: (span, options) => parseFormula(span, { read, diagnostics }, options),
      used: new Map(),
    }),
  };
}

// Only the second initial state leads to the loop of c and d, and to the deadlock e.
const model = modelIn({ endings: [".toy"], load }, "a b: a>a b>a b>c c>d d>c d>e");

test("the states of both initial states are counted", async () => {
  expect(await stats(model)).toMatchObject({ states: 5, deadlocks: 1, levelWidths: [2, 1, 1, 1] });
});

test.each([
  ["ltl", "G (c -> X d)"],
  ["ltl", "a || b"],
  ["ctl", "EF a && AG (d -> EX e)"],
  ["invariant", "!(a && b)"],
])("%s %s holds", async (kind, formula) => {
  expect((await check(model, [{ kind, formula }])).results[0].verdict).toBe("holds");
});

test.each([
  [{ kind: "deadlock" }, {}, "b c d e"],
  [{ kind: "invariant", formula: "!d" }, {}, "b c d"],
  [{ kind: "ltl", formula: "a" }, {}, "b"],
  [{ kind: "ltl", formula: "F (a || e)" }, { shortest: true }, "b c d"],
  [{ kind: "ltl", formula: "F (a || e)" }, { threads: 2, store: "compact" }, "b c d"],
  [{ kind: "ltl", formula: "F a" }, { fairWhen: ["e"] }, "b c d e"],
  [{ kind: "ctl", formula: "AF (a || e)" }, {}, "b c d"],
])("%j with %j has a trace that replays", async (property, options, path) => {
  const report = await check(model, [property], options);
  const [{ verdict, trace }] = report.results;
  expect([verdict, trace.states.map(({ K }) => K).join(" ")]).toEqual(["violated", path]);
  expect(replay(model, report).replays[0].confirmed).toBe(true);
});
