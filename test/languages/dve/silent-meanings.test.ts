// Text that could be read in a way that its writer does not expect.

import {
  check,
  compareReduction,
  expand,
  loadModel,
  refines,
  translate,
} from "../../../src/index.js";
import { refusalOf } from "../../support/refusal.js";

const verdictOf = async (model, kind, formula) =>
  (await check(model, [{ kind, formula }])).results[0].verdict;
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

describe("len", () => {
  const filling = (declarations, guard, file = "m.mdve") =>
    loadModel(
      `${declarations} byte sent, len = 7;
      process P { byte queue; state s; init s;
        trans s -> s { guard ${guard} and len == 7; sync pipe!1; effect sent = sent + 1; }; }
      system async;`,
      { file },
    );

  test.each([
    ["m.dve", "", "len(pipe) < 2"],
    ["m.mdve", "", "len( pipe ) < 2"],
    ["m.mdve", "define(ROOM, len(pipe) < 2)", "ROOM"],
    ["m.mdve", "define(below, `len($1) < $2')", "below(pipe, len(ab))"],
  ])("is a channel's length in %s: %s %s", async (file, macros, guard) => {
    const model = filling(`${macros} channel {byte} pipe[5];`, guard, file);
    expect(await verdictOf(model, "ltl", "FGlen(pipe) == 2 && G len(pipe) == sent")).toBe("holds");
  });

  test("is also that of a channel that a macro makes", async () => {
    const model = filling("buffer_channel(pipe, 5)", "len(pipe) < 2");
    expect(await verdictOf(model, "ltl", "F G sent == 2")).toBe("holds");
  });

  test("ties its reader to the channel's users, so that reduction keeps both orders", async () => {
    const model = loadModel(`channel {byte} c[1]; byte seen;
      process S { state a, b; init a; trans a -> b { sync c!1; }; }
      process R { byte n; state a, b, c; init a;
        trans a -> b { effect n = len(c); }, b -> c { effect seen = n + 1; }; }
      system async;`);
    for (const formula of ["seen != 1", "seen != 2"]) {
      const { rows } = await compareReduction(model, [{ kind: "invariant", formula }]);
      expect(rows[0].reduced.verdict).toBe("violated");
    }
  });

  test("of anything else is refused, or warned of", () => {
    expect(refusalOf(() => filling("channel pipe;", "len(pipe)")).message).toContain("rendezvous");
    expect(refusalOf(() => filling("channel pipe;", "len(sent)", "m.dve")).message).toBe(
      '"len" takes a set or the name of a buffered channel, and "sent" has the type byte',
    );
    expect(codesOf(filling("channel pipe; queue(q, 3)", "len(q)"))).toContain("text-length");
  });
});

test.each([
  ["define(`def', defn(`define'))def(`N', 5)N", "5"],
  ["pushdef(`sum', defn(`eval'))undefine(`eval')sum(1 + 2) eval(1)", "3 eval(1)"],
  ["define(`each', defn(`myloop'))each(i, 1, 2, `i', `;')", "1 ;2 "],
  ["define(`a', 1)define(`b', 2)defn(`a', `nothing', `b') defn(`true')", "12 1"],
])("defn gives every kind of macro: %s", (text, result) =>
  expect(expand(text).text).toEqual(result),
);

describe("a chain of comparisons", () => {
  const withGuard = (guard) =>
    loadModel(
      `byte x; process P { state s; init s; trans s -> s { guard ${guard}; effect x = 1; }; } system async;`,
    );

  test.each([
    ["5 < x < 9", "(5 < x) < 9"],
    ["x == 1 == x != 0", "((x == 1) == x) != 0"],
    ["0 <= x != 3", "(0 <= x) != 3"],
  ])("%s is echoed as %s, with a warning", async (written, read) => {
    const warning = { code: "chained-comparison", message: expect.stringContaining(read) };
    expect(withGuard(written).warnings).toMatchObject([warning]);
    expect(translate(`G "${written}"`).warnings).toMatchObject([warning]);
    expect(await check(withGuard("x"), [{ kind: "ltl", formula: `G ${written}` }])).toMatchObject({
      warnings: [warning],
      results: [{ property: `G (${read})` }],
    });
    const options = { propositions: { p: written } };
    const { warnings } = await check(
      withGuard("x"),
      [{ kind: "invariant", formula: "p" }],
      options,
    );
    expect(warnings).toMatchObject([warning]);
    expect(withGuard(read).warnings).toEqual([]);
  });
});

describe("without a model", () => {
  test.each([
    ["G P->v", "G P->v", []],
    ["G (Worker->n == 1 -> F P_0->a[1] > 0)", "G ((Worker->n == 1) -> F (P_0->a[1] > 0))", []],
    ["G (p->q) && (P->F q) && (P -> q)", "G (p -> q) && (P -> F q) && (P -> q)", []],
    ["p->n == 1", "p -> (n == 1)", ["ambiguous-name"]],
    ["G Fork.free", "G F ork.free", ["ambiguous-name"]],
  ])("%s is %s", (written, formula, codes) => {
    expect(translate(written).formula).toBe(formula);
    expect(codesOf(translate(written))).toEqual(codes);
  });

  test.each([
    ['"a || b && c"', "(a || b) && c", "(a || b) && c"],
    ['"a | b & c ^ d"', "((a | b) & c) ^ d", "((a | b) & c) ^ d"],
    ['"not not a or b imply c"', "(!(!a) or b) imply c", "!((!(!a) || b)) || c"],
    ["(a || b && c) + P->v > 1", "(a || (b && c)) + P->v > 1", "(a || (b && c)) + P:v > 1"],
    ["(!a == 2) + - -b > 0", "(!(a == 2)) + -(-b) > 0", "(!(a == 2)) + -(-b) > 0"],
    ['"P@label"', "P@label", "P@label"],
  ])("the atom %s keeps its meaning in DVE and in Promela", (atom, dve, promela) => {
    expect(translate(`G ${atom}`, { format: "dve" }).text).toContain(`guard (${dve});`);
    expect(translate(`G ${atom}`, { format: "never" }).text).toContain(`:: ((${promela})) ->`);
  });
});

describe("an automaton that accepts nothing", () => {
  const system = "process P { state s; init s; trans s -> s {}; }";
  const hoa = (header, body) => [
    { kind: "hoa", text: `HOA: v1\n${header}\nAcceptance: 1 Inf(0)\n--BODY--\n${body}\n--END--` },
  ];

  test.each([
    ["Start: 0", "State: 0 {0} [t] 0", []],
    ["", "State: 0 {0} [t] 0", [[1, 'no "Start:"']]],
    ["Start: 3", "State: 0 {0} [t] 0", [[2, "state 3 is not listed"]]],
    ["Start: 0", "State: 0 {0} [t] 0 [t] 1", [[5, "state 1 is not listed"]]],
    ["Start: 0", "State: 0 [t] 0", [[1, "no reachable accepting cycle"]]],
  ])("gets a warning: %s %s", async (header, body, expected) => {
    const { warnings } = await check(loadModel(`${system} system async;`), hoa(header, body));
    expect(warnings).toMatchObject(
      expected.map(([line, text]) => ({
        code: "empty-automaton",
        line,
        message: expect.stringContaining(text),
      })),
    );
  });

  test.each([
    ["", "property Bad", "empty-automaton"],
    ["accept q;", "", "idle-accept"],
  ])("gets one as a process too: %s %s", async (accept, property, code) => {
    const text = `${system} process Bad { state q; init q; ${accept} trans q -> q {}; } system async ${property};`;
    expect(codesOf(await check(loadModel(text)))).toEqual([code]);
  });
});

describe("a modality on a channel", () => {
  const sending = (channel, clause) =>
    loadModel(
      `byte x; ${channel} {byte} c[1]; process P { state s, t; init s; trans s -> t { ${clause}; } } system async;`,
    );

  test("sees a send by a statement, and no loss", async () => {
    expect(await verdictOf(sending("channel", "effect c!1"), "ctl", "AG [c] false")).toBe(
      "violated",
    );
    expect(await verdictOf(sending("lossy channel", "sync c!1"), "ctl", "AX <c> true")).toBe(
      "violated",
    );
  });

  test("is refused where only some states send", () =>
    expect(
      verdictOf(sending("channel", "effect x = 1 - x, if (x == 1) { c!1 }"), "ctl", "[c] false"),
    ).rejects.toThrow("only in some states"));
});

test("taken tells apart the arguments of transitions that share a name", async () => {
  const model = loadModel(`type A = 0..1; type B = 1..2;
    process P { trans t(x : A?): { guard x != none; } } process Q { trans t(x : B?): { guard x == none; } } system async;`);
  expect(await verdictOf(model, "ltl", "G !taken(t(none))")).toBe("violated");
});

test.each(["explicit", "symbolic"])(
  "in lockstep each process has its own temporaries, on the %s engine",
  async (engine) => {
    const model = loadModel(`byte x = 1, y = 1, u, v;
    process P { trans p: { effect if (x == 1) { x = 0; u = 1; }; } }
    process Q { trans q: { effect if (y == 1) { y = 0; v = 1; }; } } system sync;`);
    const { results } = await check(
      model,
      ["G u == 0", "X G u + v == 2"].map((formula) => ({ kind: "ltl", formula })),
      { engine },
    );
    expect(results.map(({ verdict }) => verdict)).toEqual(["violated", "holds"]);
  },
);

test.each([
  "effect for (i : s, m : c[i]) { n += m; }",
  "guard n in (n > 0 ? {1} : {2})",
  "guard len(n > 0 ? {} : {2}) == 1",
])("%s has no fault", async (clause) => {
  const model = loadModel(
    `type I = 0..3; set {I} s = {0}; channel {byte} c[2][2]; byte n; process P { trans go: { ${clause}; } } system async;`,
  );
  expect(await verdictOf(model, "invariant", "n == 0")).toBe("holds");
});

test.each([
  ["byte a;", "a: {}", "a transition and a value"],
  ["channel a;", "a: {} b: { sync a!; }", "a channel and a transition"],
])("with %s and %s, the name cannot be observed", (globals, transitions, meanings) => {
  const model = loadModel(`${globals} process P { trans ${transitions} } system async;`);
  return expect(refines(model, model, { observe: ["a"] })).rejects.toThrow(meanings);
});
