import { check, loadModel, translate } from "../../src/index.js";

const model = loadModel(`byte x, i = 2, a[2], X;
  process P { byte k, both; state s, t, both; init s; trans s -> t { effect x = 1, k = 2; }; }
  process R { state r; init r; }
  system async;`);

async function resultOf(formula, propositions) {
  return (await check(model, [{ kind: "ltl", formula }], { propositions })).results[0];
}

test.each([
  ["p && q U r", "p && (q U r)"],
  ["p U q U r", "p U (q U r)"],
  ["p -> q <-> r", "p -> (q <-> r)"],
  ["p || q && r -> s", "(p || (q && r)) -> s"],
  ["G p U q", "(G p) U q"],
  ["[]<>p /\\ not q \\/ r V s", "(G F p && !q) || (r R s)"],
  ["GFp0 => !p1U(p1U q)", "G F p0 -> (!p1 U (p1 U q))"],
  ["!x == 1 & y + 1 < 2", "!(x == 1) && (y + 1 < 2)"],
  ["G init", "G init"],
])("%s is read as %s", (written, read) => {
  expect(translate(written).formula).toBe(read);
  expect(translate(read).formula).toBe(read);
});

test.each([
  ["F P->k == 2", "F (P->k == 2)"],
  ["F P.k == 2", "F (P->k == 2)"],
  ["G !P.both", "G !P.both"],
  ["x->P.t", "x -> P.t"],
  ["FGP.t", "F G P.t"],
  ["G R.r", "G R.r"],
  ["F (x + 1) * 2 == 4", "F ((x + 1) * 2 == 4)"],
  ['X "X == 0" && "(x | 2) & 2" == 2', 'X "X == 0" && ("(x | 2) & 2" == 2)'],
  ["G (i < 2 -> a[i] == 7)", "G ((i < 2) -> (a[i] == 7))"],
  [
    "G (x == 5 && a[i] || x == 6 && a[i] || x < 2)",
    "G (((x == 5) && a[i]) || ((x == 6) && a[i]) || (x < 2))",
  ],
])("over a model, %s is read as %s and holds", async (written, property) => {
  expect(await resultOf(written)).toMatchObject({ property, verdict: "holds" });
});

test("a proposition is one unit, and hides the model's name except in definitions", async () => {
  expect(await resultOf("x U !x", { x: "x == 0 or x == 7" })).toMatchObject({ verdict: "holds" });
  expect(await resultOf("two * 2 == 4", { two: "one + one", one: "i - 1" })).toMatchObject({
    verdict: "holds",
  });
  expect(await resultOf("P -> false", { P: "P.t" })).toMatchObject({ verdict: "holds" });
});

test("an atom that is needed and faults is a fault", async () => {
  const reason = { message: "`a[i]`: index 2 is outside 0..1, in the property" };
  expect(await resultOf("G (x == 1 -> a[i] == 0)")).toMatchObject({ verdict: "fault", reason });
});

test.each([
  ["G redy", { ready: "x" }, /"redy"; did you mean "ready"/],
  ["G (x & 1) == 1", {}, /put the atom in double quotes/],
  ["(F x) + 1", {}, /"F" joins formulas/],
  ['G "x', {}, /quotation mark is never closed/],
  ["x U", {}, /expected an expression, but the formula ends here/],
  ["p", { p: "q", q: "p" }, /defined in terms of itself/],
  ["true", { unused: "y" }, /no variable named "y"/],
  [`${"X ".repeat(2000)}x`, {}, /nested more than/],
  [`${"x U ".repeat(2000)}x`, {}, /nested more than/],
])("refusal %#", async (formula, propositions, message) => {
  await expect(resultOf(formula, propositions)).rejects.toThrow(message);
});

test("an invariant has no temporal operators", async () => {
  await expect(check(model, [{ kind: "invariant", formula: "G x" }])).rejects.toThrow(
    /cannot use "G"/,
  );
});

describe("a .ltl file", () => {
  const text =
    "/* #property false\n*/ #define done (P.t) // a comment\n#property F done\n\n#property G done\n";
  const verdicts = async (property) =>
    (await check(model, [{ kind: "ltl-file", ...property }])).results.map(({ verdict }) => verdict);

  test("gives every property, or the one asked for", async () => {
    expect(await verdicts({ text })).toEqual(["holds", "violated"]);
    expect(await verdicts({ text, number: 2 })).toEqual(["violated"]);
  });

  test("never passes by checking nothing", async () => {
    await expect(verdicts({ text, number: 3 })).rejects.toThrow(
      "there is no property 3: the file has 2",
    );
    await expect(verdicts({ text: "#define p x" })).rejects.toThrow('no "#property" line');
    await expect(verdicts({ text: `${text}#proprety false` })).rejects.toThrow(
      'did you mean "#property"',
    );
  });

  test("has its errors placed", async () => {
    const errors = [{ file: "my.ltl", line: 6, column: 13 }];
    await expect(
      verdicts({ text: `${text}#property F nothing`, file: "my.ltl" }),
    ).rejects.toMatchObject({ errors });
  });
});
