// Text that could be read in a way that its writer does not expect.

import { check, compareReduction, expand, loadModel } from "../src/index.js";
import { refusalOf } from "./support/refusal.js";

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
      '"sent" is a variable, not a channel',
    );
    expect(codesOf(filling("channel pipe; queue(q, 3)", "len(q)"))).toContain("text-length");
  });
});

test.each([
  ["define(`def', defn(`define'))def(`N', 5)N", "5"],
  ["pushdef(`sum', defn(`eval'))undefine(`eval')sum(1 + 2) eval(1)", "3 eval(1)"],
  ["define(`each', defn(`myloop'))each(i, 1, 2, `i', `;')", expect.stringMatching(/^1 ?;2$/)],
  ["define(`a', 1)define(`b', 2)defn(`a', `nothing', `b') defn(`true')", "12 1"],
])("defn gives every kind of macro: %s", (text, result) =>
  expect(expand(text).text).toEqual(result),
);
