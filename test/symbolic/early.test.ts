import { check, loadModel, replay, stats, translate } from "../../src/index.js";
import { forEachSeed } from "../support/random.js";
import { resultsOf, smv } from "../support/smv.js";

const times = (count, make, joint = " ") =>
  Array.from({ length: count }, (_, i) => make(i)).join(joint);

/** No search forward gets through it. `low` follows its two lowest bits. */
const CLOCK = `VAR t : unsigned word[40]; low : 0..3; DEFINE phase := toint(t[1:0]);
  ASSIGN init(t) := 0ud40_0; next(t) := t + 0ud40_1; init(low) := 0; next(low) := (low + 1) mod 4;`;

async function confirmedReportOf(text) {
  const model = smv(text);
  const report = await check(model);
  if (report.results.some(({ trace }) => trace))
    for (const { confirmed } of replay(model, JSON.stringify(report)).replays)
      expect(confirmed).toBe(true);
  return report;
}

describe("before all states are known", () => {
  test.each([
    ["LTLSPEC G t != 0ud40_5", 5],
    ["LTLSPEC G (t = 0ud40_2 -> X X phase = 1)", 4],
    ["LTLSPEC G (t = 0ud40_6 -> H phase < 3)", 6],
    ["LTLSPEC G next(t) != 0ud40_4", 4],
    ["LTLSPEC phase < 3 U t = 0ud40_9", 3],
    ["CTLSPEC AG t != 0ud40_5000", 5000],
    ["CTLSPEC AG (t = 0ud40_2 -> AX phase = 0)", 3],
  ])("a finite path refutes %s", async (specification, steps) => {
    const [{ verdict, trace }] = (await confirmedReportOf(`${CLOCK} ${specification}`)).results;
    expect([verdict, trace.loop, trace.steps.length]).toEqual(["violated", null, steps]);
  });

  test.each([
    "LTLSPEC G F n = 0ud40_7",
    "CTLSPEC AF n = 0ud40_7",
    "FAIRNESS clear LTLSPEC G n < 0ud40_2",
  ])("a lasso refutes %s", async (specification) => {
    const { results } = await confirmedReportOf(`VAR clear : boolean; n : unsigned word[40];
        ASSIGN init(n) := 0ud40_0; next(n) := clear ? 0ud40_0 : n + 0ud40_1; ${specification}`);
    expect(results).toMatchObject([{ verdict: "violated", trace: { loop: expect.any(Number) } }]);
  });

  test.each([
    "INVARSPEC low = phase",
    "CTLSPEC AG low = phase",
    "CTLSPEC AG EF phase = 2",
    "LTLSPEC G low = phase",
    "LTLSPEC G F phase = 2",
  ])("the search backward proves %s", async (specification) => {
    const { results, warnings } = await confirmedReportOf(`${CLOCK} ${specification}`);
    expect(results).toMatchObject([{ verdict: "holds", depth: expect.any(Number) }]);
    expect(warnings).toEqual([]);
  });

  test.each([
    ["a goal that lies beyond the states found", "CTLSPEC AF t = 0ud40_99999999999"],
    [
      "a fault that does",
      "VAR q : 0..1; ASSIGN q := 1 / toint(t != 0ud40_99999999999); INVARSPEC low = phase",
    ],
    ["a prefix that may be unfair", "FAIRNESS t = 0ud40_99999999999 LTLSPEC G t != 0ud40_5"],
    ["a prefix that may end", "TRANS t != 0ud40_99999999999 CTLSPEC AG t != 0ud40_5"],
  ])("%s leaves the answer open", async (_, rest) => {
    const [{ verdict, states, depth }] = await resultsOf(`${CLOCK} ${rest}`, [], {
      maxStates: 9000,
    });
    expect([verdict, states, depth]).toEqual(["unknown", 9001, 9000]);
  });

  test("a violation is not confused with a fault that is nearer, and not yet found", async () => {
    const { results } = await confirmedReportOf(`MODULE main
      VAR n : unsigned word[40]; d : 0..1; up : process rise(n); down : process drop(d);
      ASSIGN init(n) := 0ud40_0; init(d) := 1;
      LTLSPEC G !(toint(n) / d = 3000)
      MODULE rise(n) ASSIGN next(n) := n + 0ud40_1;
      MODULE drop(d) ASSIGN next(d) := 1 - d;`);
    expect(["violated", "fault"]).toContain(results[0].verdict);
  });

  test("an answer says if dead ends were not looked for", async () => {
    const { results, warnings } = await check(
      smv(`${CLOCK} TRANS t != 0ud40_99999999999 LTLSPEC G low = phase`),
    );
    expect([results[0].verdict, warnings.map(({ code }) => code)]).toEqual([
      "holds",
      ["dead-ends-unknown"],
    ]);
  });

  test("a lasso is found among processes whose states have no end in sight", async () => {
    const mixer = (i) => `process M${i} { int a = ${i + 2}; state s; init s;
      trans s -> s { effect a = (a * 5 + x) % 1021, x = (x + a) % 1019; }; }`;
    const model = loadModel(`int x; ${times(4, mixer)}
      process Idle { state s; init s; trans s -> s {}; } system async;`);
    const { results } = await check(model, [{ kind: "ltl", formula: "G F x == 1" }], {
      engine: "symbolic",
    });
    expect(results[0].verdict).toBe("violated");
  });
});

test("a trace shows the DEFINEs that the property names", async () => {
  const [{ trace }] = await resultsOf(`${CLOCK} INVARSPEC phase + low < 4`);
  expect(trace.definitions).toEqual([{ name: "phase", values: [0, 1, 2] }]);
});

describe("a wide model", () => {
  test("has bits only for what the property reads", async () => {
    const text = "VAR ram : array 0..1023 of word[64]; on : boolean; ASSIGN next(on) := !on;";
    expect(await resultsOf(`${text} LTLSPEC G F on LTLSPEC F G on`)).toMatchObject([
      { verdict: "holds", cone: { variables: 1 } },
      { verdict: "violated" },
    ]);
    await expect(stats(smv(text))).rejects.toThrow("65537 bits");
  });

  test("is checked with 20,000 bits that all matter, which need a larger stack", async () => {
    const word = (i) =>
      `VAR w${i} : word[500]; ASSIGN init(w${i}) := 0ud500_0; next(w${i}) := !w${i};`;
    const claim = times(40, (i) => `w${i} = 0ud500_0`, " & ");
    const text = `${times(40, word)} CTLSPEC AG AF (${claim}) INVARSPEC ${claim}`;
    expect(await resultsOf(text)).toMatchObject([
      { verdict: "holds", states: 2 },
      { verdict: "violated", trace: { loop: null } },
    ]);
  });

  test("gets an order in which a memory of single bits stays small", async () => {
    const at = (address, word) =>
      times(3, (i) => `${(word >> i) & 1 ? "" : "!"}${address}[${i}]`, " & ");
    const cell = (word, bit) => `VAR m${word}_${bit} : boolean;
      ASSIGN next(m${word}_${bit}) := ${at("to", word)} ? d[${bit}] : m${word}_${bit};`;
    const read = (bit) => times(8, (word) => `${at("was", word)} & m${word}_${bit}`, " | ");
    const [{ verdict }] = await resultsOf(
      `IVAR to : array 0..2 of boolean; d : array 0..23 of boolean;
      VAR was : array 0..2 of boolean; sent : array 0..23 of boolean; on : boolean;
      ${times(8, (word) => times(24, (bit) => cell(word, bit)))}
      ASSIGN init(on) := FALSE; next(on) := TRUE; ${times(3, (i) => `next(was[${i}]) := to[${i}];`)}
      ${times(24, (i) => `next(sent[${i}]) := d[${i}];`)}
      INVARSPEC on -> ${times(24, (bit) => `((${read(bit)}) <-> sent[${bit}])`, " & ")}`,
    );
    expect(verdict).toBe("holds");
  });
});

test("with --shortest, no fair lasso has fewer states", () =>
  forEachSeed(200, async (random, note) => {
    const some = (most) => [...new Set(random.list(1, most, () => random.between(0, 7)))];
    const next = Array.from({ length: 8 }, () => some(3));
    const justice = random.list(0, 3, () => some(2));
    const compassion = random.list(0, 2, () => [some(3), some(2)]);
    const isFair = (loop) => {
      const meets = (set) => set.some((each) => loop.includes(each));
      return justice.every(meets) && compassion.every(([p, q]) => !meets(p) || meets(q));
    };
    const closesFairly = (path) =>
      path.some((start, i) => next[path.at(-1)].includes(start) && isFair(path.slice(i)));

    const among = (set) => `s in {${set}}`;
    const text = note(`VAR s : 0..7; INIT s = 0
      TRANS ${next.map((targets, from) => `(s = ${from} -> next(s) in {${targets}})`).join(" & ")}
      ${justice.map((set) => `JUSTICE ${among(set)}`).join(" ")}
      ${compassion.map(([p, q]) => `COMPASSION (${among(p)}, ${among(q)})`).join(" ")}
      LTLSPEC F FALSE`);
    const [{ trace, shortest }] = await resultsOf(text, [], { shortest: true });
    if (!trace) return;
    let paths = [[0]];
    while (!paths.some(closesFairly))
      paths = paths.flatMap((path) => next[path.at(-1)].map((to) => [...path, to]));
    expect([trace.states.length, shortest]).toEqual([paths[0].length, true]);
  }));

test.each([
  ["CTLSPEC EF n = 200", "holds"],
  ["CTLSPEC AG EF n = 0", "holds"],
  ["LTLSPEC G F n = 200", "holds"],
])("a part of the states does not refute %s", async (specification, verdict) => {
  process.env.DVE_CHECK_ANSWER_EARLY = "1";
  const counter = "VAR n : 0..255; ASSIGN init(n) := 0; next(n) := (n + 1) mod 256;";
  const report = await confirmedReportOf(`${counter} ${specification}`).finally(
    () => delete process.env.DVE_CHECK_ANSWER_EARLY,
  );
  expect(report.results[0].verdict).toBe(verdict);
});

test("an automaton says so too, if no run is fair", async () => {
  const { text } = translate("G F a", { format: "hoa" });
  const { results } = await check(smv("VAR a : boolean; FAIRNESS FALSE"), [{ kind: "hoa", text }]);
  expect(results[0]).toMatchObject({ verdict: "holds", noFairRun: true });
});
