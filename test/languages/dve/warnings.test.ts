import { readdirSync, readFileSync } from "node:fs";
import { check, loadModel } from "../../../src/index.js";
import { dveCheck, dveCheckJson, scratchFiles } from "../../support/command.js";

const file = scratchFiles();
const proc = (name, transitions, more = "") =>
  `process ${name} { state s, t; init s; ${more} trans ${transitions}; }`;
const codes = (...parts) =>
  loadModel(`${parts.join("\n")} system async;`).warnings.map(({ code }) => code);
function expectDifference(size, send, receive, difference) {
  const types = size && (send.includes("{") ? "{byte, byte}" : "{byte}");
  const { warnings } = loadModel(`channel ${types} c${size}; byte x, a[2];
    ${proc("P", `s -> t { sync ${send}; }`)}
    ${proc("Q", `s -> t { sync ${receive}; }, t -> t { guard x + a[0]; }`)} system async;`);
  expect(warnings).toMatchObject(
    difference ? [{ code: "effect-order", message: expect.stringContaining(difference) }] : [],
  );
}

test.each([
  ["unused-variable", "byte x;", proc("P", "s -> t {}", "")],
  ["unpaired-channel", "channel c;", proc("P", "s -> t { sync c!; }")],
  ["unpaired-channel", "channel c;", proc("P", "s -> t { sync c!; }, s -> t { sync c?; }")],
  ["unpaired-channel", "byte x; channel {byte} c[1];", proc("P", "s -> t { sync c?x; }")],
  ["unreachable-location", "", proc("P", "t -> s {}, t -> t {}")],
  ["false-guard", "byte x;", proc("P", "s -> t { guard x == 1 and x == 2; }")],
  ["false-guard", "byte x;", proc("P", "s -> t { guard x < 0; }")],
  ["false-guard", "byte x;", proc("P", "s -> t { guard 0 and x; }")],
  ["false-guard", "", proc("P", "s -> t { guard P.t; }")],
  ["stuck-commit", "", proc("P", "s -> t {}", "commit t;")],
  [
    "stuck-commit",
    "channel c;",
    proc("P", "s -> t {}, t -> s { sync c!; }", "commit t;") + proc("Q", "s -> t { sync c?; }"),
  ],
  ["operator-mix", "byte x;", proc("P", "s -> t { guard not x < 2; }")],
  ["operator-mix", "byte x;", proc("P", "s -> t { guard x or x and x; }")],
])("%s: %s %s", (code, ...parts) => expect(codes(...parts)).toEqual([code]));

test.each([
  ["x = 1", "x = 2", "sender's effects run first"],
  ["x = x + 1", "a[0] = x", "sender's effects run first"],
  ["x = Q.t", "a[1] = 1", "sender's effects run first"],
  ["x = 1", "x = 1", 'both sides write "x"'],
  ["a[0] = x", "a[1] = x", 'both sides write "a"'],
  ["a[0] = 1", "x = a[1]", ""],
])("a rendezvous of %s with %s", (first, second, difference) =>
  expectDifference("", `c!; effect ${first}`, `c?; effect ${second}`, difference),
);

test.each([
  ["[1]", "c!x; effect x = 1", "c?a[0]", "effects run after"],
  ["[1]", "c!1", "c?x; effect a[0] = x", "effects run after"],
  ["[2]", "c!1; effect x = len(c)", "c?a[0]", "effects run after"],
  ["[1]", "c!a[0]; effect a[1] = 1", "c?x; effect a[0] = 1", ""],
  ["[0]", "c!P.t", "c?x", "after the move"],
  ["[0]", "c!Q.t", "c?x", ""],
  ["[0]", "c!{1, 7}", "c?{x, a[x]}", "an index sees"],
  ["[1]", "c!{1, 7}", "c?{x, a[x]}", "an index sees"],
  ["[1]", "c!{1, 7}", "c?{a[x], x}", ""],
])("on c%s, %s and %s", expectDifference);

test("the example models have no warnings", () => {
  for (const name of readdirSync("models").filter((each) => each.endsWith("dve")))
    expect(loadModel(readFileSync(`models/${name}`, "utf8"), { file: name }).warnings).toEqual([]);
});

test("warnings can be silenced by kind, or all", () => {
  const model = file("idle.dve", `byte x; channel c; ${proc("P", "s -> t {}")} system async;`);
  expect(dveCheck("stats", model).stderr).toMatch(
    /idle.dve:1:6: warning: .*"x".*\[unused-variable\]/,
  );
  expect(dveCheckJson("stats", model, "--silence", "unused-variable").warnings).toMatchObject([
    { code: "unpaired-channel", line: 1, column: 17 },
  ]);
  expect(dveCheck("stats", model, "--silence", "all")).toMatchObject({ status: 0, stderr: "" });
  expect(dveCheck("stats", model, "--silence", "some").status).toBe(2);
});

test("a default that is an expression is pasted without brackets, and gets a warning", () => {
  const codesFor = (value) =>
    loadModel(`default(M, ${value}) process P { state s; init s; } system async;`, {
      macros: true,
    }).warnings.map(({ code }) => code);
  expect(["2 + 1", "eval(2 + 1)", "(2 + 1)", "-3"].map(codesFor)).toEqual([
    ["unbracketed-macro"],
    [],
    [],
    [],
  ]);
});

test("a name that is an operator's letter is explained", () =>
  expect(
    check(loadModel("byte W; process P { state s; init s; } system async;"), [
      { kind: "invariant", formula: "0 <= W" },
    ]),
  ).rejects.toThrow('needs quotes, as in "W"'));
