import { check, loadModel, translate } from "../../../src/index.js";
import { refusalOf } from "../../support/refusal.js";

const model = ({ globals = "", locals = "", head = "P", body = "", end = ";", later = "" }) =>
  `const byte ACK = 1; byte x, a[4]; channel c; ${globals}
  process ${head} { ${locals} state s; init s; trans s -> s { ${body} }${end} } ${later}
  system async;`;

test.each([
  [{ globals: "bool b;" }, 'write "byte"'],
  [{ locals: "bool b = true;" }, 'write "byte"'],
  [{ globals: "enum colour { red, green };" }, "const byte RED"],
  [{ globals: "mtype = { req, ack };" }, "const byte RED"],
  [{ globals: "chan d = [2] of { byte };" }, '"channel {byte} d[2];"'],
  [{ globals: "channel d {byte} [2];" }, '"channel {byte} d[2];"'],
  [{ globals: "byte m[2][2];" }, "one dimension"],
  [{ globals: "byte m[2] = {1, 2,};" }, "does not end in a comma"],
  [{ locals: "channel d;" }, "channels are global"],
  [{ later: "byte y;" }, "before the first process"],
  [{ later: "channel d;" }, "before the first process"],
  [{ head: "P[2]" }, "forloop(i, 0, 1, `process P_`'i"],
  [{ end: ",\n;" }, "does not end in a comma"],
  [{ end: "," }, 'ends in ";"'],
  [{ body: "effect x++;" }, '"x = x + 1"'],
  [{ body: "effect x = 1, a[x]--;" }, '"a[x] = a[x] - 1"'],
  [{ body: "effect ++x;" }, '"x = x + 1"'],
  [{ body: "effect x += 1;" }, '"x = x + …"'],
  [{ body: "effect x := 1;" }, '"x = …"'],
  [{ body: "effect x' = 1;" }, '"x = …"'],
  [{ body: "effect x = x > 1 ? 2 : 3;" }, "two transitions"],
  [{ body: "effect x = (x ? 2 : 3);" }, "two transitions"],
  [{ body: "guard a[1][1];" }, "one dimension"],
  [{ body: "sync c!1,2;" }, '"c!{a, b}"'],
  [{ body: "sync c[0]!1;" }, "no arrays of channels"],
  [{ body: "sync c?ACK;" }, "cannot match a value"],
  [{ body: "sync c?1;" }, "cannot match a value"],
  [{ body: "assert(x == 1);" }, '"assert done: x == 1;"'],
  [{ body: "effect assert(x == 1);" }, '"assert done: x == 1;"'],
  [{ body: "guard TRUE;" }, "lower case"],
  [{ body: "/* bool b; */ guard x x;" }, "expected"],
])("%j", (parts, advice) => {
  expect(refusalOf(() => loadModel(model(parts))).message).toContain(advice);
});

test.each([
  ["G P@s", '"P.s"'],
  ["x == 0 ~> x == 1", '"G (p -> F q)"'],
  ["G (x' == x)", "X x == 1"],
  ["G (x -> TRUE)", "lower case"],
  ["F FALSE", "lower case"],
])("in a formula, %s", async (formula, advice) => {
  await expect(check(loadModel(model({})), [{ kind: "ltl", formula }])).rejects.toThrow(advice);
});

test("without a model, TRUE gets a warning", () => {
  expect(translate("p U TRUE").warnings).toMatchObject([{ code: "ambiguous-name" }]);
});

test("the advice on arrays of processes works", () => {
  const text = "forloop(i, 0, 1, `process P_`'i { state s; init s; }') system async;";
  expect(loadModel(text, { file: "m.mdve" }).warnings).toEqual([]);
});
