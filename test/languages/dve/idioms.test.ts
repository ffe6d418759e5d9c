import { check, loadModel, translate } from "../../../src/index.js";
import { refusalOf } from "../../support/refusal.js";

const model = ({ globals = "", locals = "", head = "P", body = "", end = ";", later = "" }) =>
  `const byte ACK = 1; byte x, a[4]; channel c; ${globals}
  process ${head} { ${locals} state s; init s; trans s -> s { ${body} }${end} } ${later}
  system async;`;

test.each([
  [{ globals: "boolean b;" }, 'write "bool"'],
  [{ locals: "bit b = 1;" }, 'write "bool"'],
  [{ globals: "unsigned int n;" }, "type Count = 0..1000;"],
  [{ globals: "enum colour { red, green };" }, "type Colour = enum {"],
  [{ globals: "mtype = { req, ack };" }, "type Colour = enum {"],
  [{ globals: "struct note { byte from; };" }, "type Note = record {"],
  [{ globals: "chan d = [2] of { byte };" }, '"channel {byte} d[2];"'],
  [{ globals: "channel d {byte} [2];" }, '"channel {byte} d[2];"'],
  [{ globals: "byte m[2] = {1, 2,};" }, "does not end in a comma"],
  [{ body: "effect c?x;" }, "an effect cannot receive"],
  [{ body: "guard x not in a;" }, '"not (x in a)"'],
  [{ body: "guard x == 0 -> a[0] == 1;" }, '"imply"'],
  [{ end: ", take(k in a): {}" }, '"k : a"'],
  [{ end: ", commit: {}" }, '"commit" is reserved'],
  [{ head: "P(i : 0..1)", body: "guard P[i].s;" }, '"P(i)"'],
  [{ head: "P[2]" }, "process P(i : 1..2)"],
  [{ head: "P(byte id)" }, '"id : byte"'],
  [{ later: "proces Q { }" }, 'did you mean "process"'],
  [{ body: "effect ++x;" }, '"x++"'],
  [{ body: "effect x *= 2;" }, '"x = x * …"'],
  [{ body: "effect x := 1;" }, '"x = …"'],
  [{ body: "effect x == 1;" }, 'to assign, write "="'],
  [{ body: "effect x' = 1;" }, '"x = …"'],
  [{ body: "effect for (k = 0; k < 4; k++) { a[k] = 0 };" }, "for (k : 0..3)"],
  [{ body: "effect while (x > 0) { x-- };" }, 'no "while"'],
  [{ body: "effect if (x > 0) x = 0;" }, "stands in braces"],
  [{ body: "guard forall k in 0..3: a[k] == 0;" }, "forall (k : Type)"],
  [{ body: "sync c!1,2;" }, '"c!{a, b}"'],
  [{ body: "sync c[0]!1;" }, '"c[N][0]"'],
  [{ body: "assert(x == 1);" }, '"effect assert(x == 1);"'],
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

test("without a model, TRUE is true", () => {
  expect(translate("p U TRUE").text).toBe(translate("p U true").text);
});
