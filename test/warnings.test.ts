import { readdirSync, readFileSync } from "node:fs";
import { loadModel } from "../src/index.js";
import { dveCheck, dveCheckJson, scratchFiles } from "./support/command.js";

const file = scratchFiles();
const proc = (name, transitions, more = "") =>
  `process ${name} { state s, t; init s; ${more} trans ${transitions}; }`;
const codes = (...parts) =>
  loadModel(`${parts.join("\n")} system async;`).warnings.map(({ code }) => code);
const meeting = (first, second) =>
  codes(
    "channel c; byte x, a[2];",
    proc("P", `s -> t { sync c!; effect ${first}; }`),
    proc("Q", `s -> t { sync c?; effect ${second}; }, t -> t { guard x + a[0]; }`),
  );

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

test("a rendezvous is reported only if the order of its effects matters", () => {
  for (const effects of [
    ["x = 1", "x = 2"],
    ["x = x + 1", "a[0] = x"],
    ["x = Q.t", "a[1] = 1"],
    ["a[x] = 1", "a[1] = 2"],
  ])
    expect(meeting(...effects)).toEqual(["effect-order"]);
  for (const effects of [
    ["x = 1", "x = 1"],
    ["x = x + 1", "x = x + 2"],
    ["a[0] = x", "a[1] = x"],
  ])
    expect(meeting(...effects)).toEqual([]);
});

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
