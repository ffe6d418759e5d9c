import { readFileSync } from "node:fs";
import { exportModel, loadModel, stateGraph, stats } from "../../src/index.js";
import { dveCheck, dveCheckJson, scratchFiles } from "../support/command.js";
import { randomCase } from "../support/cross-check.js";
import { compareDveExport, compareSmvExport } from "../support/exports.js";
import { randomSml } from "../support/random-sml.js";
import { randomSmv } from "../support/random-smv.js";
import { forEachSeed, SCALE } from "../support/random.js";
import { smv } from "../support/smv.js";

const scratch = scratchFiles();
const open = (file) => loadModel(readFileSync(file, "utf8"), { file });

test.each([
  [
    "SMV",
    200,
    (random, note) =>
      compareSmvExport(
        smv(note(randomSmv(random, { faults: random.chance(0.5) }))),
        {},
        random.chance(0.8),
      ),
  ],
  ["DVE", 200, (random, note) => compareDveExport(note(randomCase(random)))],
  [
    "SML",
    40,
    (random, note) =>
      compareSmvExport(loadModel(note(randomSml(random).text), { file: "p.sml" }), {
        properties: [
          { kind: "ctl", formula: "AG EF (x == y)" },
          { kind: "ltl", formula: "x W z" },
        ],
      }),
  ],
])("%s is read back with the same counts and verdicts", async (_, count, compare) => {
  const seen = new Set();
  await forEachSeed(count, async (random, note) => {
    for (const verdict of await compare(random, note)) seen.add(verdict);
  });
  expect([...seen]).toEqual(
    expect.arrayContaining(["violated", ...(SCALE >= 1 ? ["holds", "fault"] : [])]),
  );
});

test("a fairness condition in CTL becomes the set of its states", async () => {
  const model = smv(
    `VAR s : {a, b, c}; ASSIGN init(s) := a; next(s) := case s = a : {a, b}; s = b : {a, c}; 1 : c; esac;
     FAIRNESS EX s = c & !(s = c) SPEC AG AF s = b SPEC EF s = c`,
  );
  expect(await compareSmvExport(model)).toEqual(["holds", "violated"]);
});

test("CTL on DVE is not exported if no run is fair, since SMV would then pass it", () =>
  expect(
    exportModel(loadModel("process P { state a, b; init a; } system async;"), "clpb", {
      properties: [{ kind: "ctl", formula: "EF P.b" }],
      fairWhen: ["P.b"],
    }),
  ).rejects.toThrow(/no run meets/));

test("an invariant of steps says nothing of a dead end, even if it compiles to a constant", async () =>
  expect(
    await compareSmvExport(smv("VAR a : boolean; INIT !a TRANS a INVARSPEC a | next(a)")),
  ).toEqual(["holds"]));

test("a group is re-encoded although no variable of it is redundant", async () => {
  const model = smv(`VAR a : boolean; b : boolean; c : boolean; d : boolean; wide : 0..200;
    INIT a & !b & !c & !d & wide = 7
    ASSIGN next(a) := d; next(b) := a; next(c) := b; next(d) := c; next(wide) := 200 - wide;`);
  expect(await exportModel(model, "smv")).toMatchObject({
    before: { bits: 12 },
    after: { bits: 3 },
  });
  await compareSmvExport(model);
});

test("names that clash or are keywords stay apart", async () => {
  const text = `byte next, P_x, MODULE; process P { byte x; state s; init s;
    trans s -> s { effect x = 1 - x, P_x = x, next = 1 - next, MODULE = (MODULE + 1) % 3; }; } system async;`;
  expect(
    await compareSmvExport(
      loadModel(text),
      { properties: [{ kind: "ltl", formula: "G F (P_x != P->x)" }] },
      false,
    ),
  ).toEqual(["violated"]);
});

test("what a format cannot express is named", async () => {
  const properties = [
    { kind: "ltl", formula: "G F P_0.CS" },
    { kind: "ctl", formula: "E (G F P_0.CS)" },
  ];
  const model = loadModel("process P_0 { state CS; init CS; } system async;");
  const left = async (format) =>
    (await exportModel(model, format, { properties })).warnings.filter(
      ({ code }) => code === "not-exported",
    );
  expect([(await left("smv")).length, (await left("clpb")).length]).toEqual([1, 2]);
});

test("the table of a machine has its states, outputs and steps", async () => {
  const model = open("models/lock-gate.sml");
  const [{ text }, graph, { machineStates }] = [
    await exportModel(model, "fif"),
    await stateGraph(model),
    await stats(model),
  ];
  const [head, ...blocks] = text.replace(/#END\n$/, "").split("#");
  expect(head).toContain(
    `STATES = ${machineStates};\nCUBES = ${graph.transitions};\nINPUTS = BoatAbove.H, BoatBelow.H, Level.H;`,
  );
  expect(blocks).toHaveLength(machineStates);
  blocks.forEach((block, id) => {
    const [[number, outputs], ...rows] = block
      .trim()
      .split("\n")
      .map((line) => line.split(/ +/));
    expect([number, outputs]).toEqual([
      `${id}`,
      Object.values(graph.node(id).values).map(Number).join(""),
    ]);
    expect(rows.reduce((sum, [cube]) => sum + 2 ** (cube.split("X").length - 1), 0)).toBe(8);
    expect(rows.map(([, to]) => Number(to))).toEqual(graph.edgesFrom(id).map(({ to }) => to));
  });
});

test("the command writes a file whole or not at all", () => {
  const [flat, kept] = [scratch("flat.smv"), scratch("kept.smv", "old")];
  expect(dveCheckJson("export", "models/wakeup-lost.dve", "-o", flat)).toMatchObject({
    status: 0,
    complete: true,
  });
  expect(dveCheck(flat).stdout).toMatch(/^violated/);
  const faulty = scratch(
    "faulty.dve",
    "byte x; process P { state s; init s; trans s -> s { effect x = x + 100; }; } system async;",
  );
  expect(dveCheck("export", faulty, "-o", kept)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("the model has a fault"),
  });
  expect(dveCheck("export", "models/peterson.dve", "--max-states", "2", "-o", kept).status).toBe(3);
  expect(readFileSync(kept, "utf8")).toBe("old");
  for (const words of [
    ["models/plotter.pds", "--format", "smv"],
    ["models/peterson.dve", "--format", "fif"],
    ["models/lock-gate.sml", "--format", "fif", "--ltl", "F Fill"],
    ["models/peterson.dve"],
  ])
    expect(dveCheck("export", ...words).status).toBe(2);
});

test("in a joint step, processes store to different elements of one array", async () => {
  const process = (name, start) =>
    `process ${name} { byte i = ${start}; state s; init s; trans s -> s { effect v[i] = 1 + i, i = (i + 1) % 3; }; }`;
  const model = loadModel(`byte v[3]; ${process("P", 0)} ${process("Q", 1)} system sync;`);
  const { text } = await exportModel(model, "smv");
  expect((await stats(smv(text))).states).toBe((await stats(model)).states);
});
