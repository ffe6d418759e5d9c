// Every example in the manual runs.

import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { check, loadModel } from "../src/index.js";
import { KEYWORDS } from "../src/languages/dve/syntax/lexicon.js";
import { COMMAND, dveCheck, scratchFiles } from "./support/command.js";

const read = (file) => readFileSync(file, "utf8");
const pages = [
  "README.md",
  ...readdirSync("docs", { recursive: true })
    .filter((page) => page.endsWith(".md"))
    .map((page) => join("docs", page)),
];
const BLOCKS = pages.flatMap((page) =>
  [...read(page).matchAll(/^```(\w*)\n([^]*?)^```/gm)].map(([, language, text]) => ({
    language,
    text,
  })),
);
const blocks = (...languages) =>
  BLOCKS.filter(({ language }) => languages.includes(language)).map(({ text }) => text);
const wordsOf = (line) =>
  line.match(/'[^']*'|"[^"]*"|\S+/g).map((word) => word.replace(/^(['"])(.*)\1$/, "$2"));
// On a slow machine the symbolic engine gets to join.
const timeless = (text) =>
  text
    .replace(/\b\d+\.\d\d\b/g, "T")
    .replace(/\n +the explicit engine answered first/g, "")
    .trimEnd();

const folder = scratchFiles()("");
cpSync("models", join(folder, "models"), { recursive: true });
const node = (...words) =>
  spawnSync(process.execPath, words, { cwd: folder, input: "", encoding: "utf8" });

// Lua, Promela and Murphi run among the external tests.
test("no block is of a kind that these tests pass over", () =>
  expect(
    BLOCKS.filter(
      ({ language }) =>
        !/^(console|sh|js|ts|json|ltl|m?dve|smv|sml|pds|lua|promela|murphi)$/.test(language),
    ),
  ).toEqual([]));

test.each(blocks("console").map((block) => block.split(/\n([^]*)/)))(
  "%s prints what the manual shows",
  (line, output) => {
    expect(timeless(dveCheck(...wordsOf(line).slice(2)).stdout)).toBe(timeless(output));
  },
);

// What needs npm's registry, MPI or Prolog runs among the external tests; here only dve-check's own part does.
test.each(blocks("sh"))("the commands of block %# run", (block) => {
  const { scripts } = JSON.parse(read("package.json"));
  for (const line of block.trim().split("\n")) {
    const [, script] = /^npm (?:run (\S+)|test)/.exec(line) ?? [];
    const [, command, target] = /dve-check (.*?)(?: > (\S+))?$/.exec(line) ?? [];
    if (!command) {
      expect(script ? script in scripts : /^(#|module load|swipl|npm test)/.test(line)).toBe(true);
      continue;
    }
    const { status, stdout, stderr } = node(
      COMMAND,
      ...wordsOf(command).filter((word) => word !== "--mpi"),
    );
    expect([status <= 1, stderr]).toEqual([true, expect.not.stringContaining("error")]);
    if (target) writeFileSync(join(folder, target), stdout);
  }
});

test("the library's example prints what its comment says", () => {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(resolve("."), join(folder, "node_modules/dve-check"), "junction");
  for (const text of blocks("js"))
    expect(node("--input-type=module", "--eval", text)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(/\/\/ (.*)/.exec(text)[1]),
    });
});

test.each(BLOCKS.filter(({ language }) => /^(m?dve|smv|sml|pds)$/.test(language)))(
  "a $language model is quoted from the examples, or can be checked",
  async ({ language, text }) => {
    if (readdirSync("models").some((name) => read(`models/${name}`).includes(text))) return;
    const { results, warnings } = await check(loadModel(text, { file: `manual.${language}` }));
    expect([results[0].verdict, warnings]).toEqual([expect.stringMatching(/holds|violated/), []]);
  },
);

test("the manual's jest test is one that runs", () =>
  expect(blocks("ts")).toEqual([read("test/api/driving.test.ts")]));

test("the tutorial's models are the examples that it names", () => {
  const quoted = [
    ...read("docs/learning/tutorial.md").matchAll(/`(models\/\S+)`[^`]*:\n\n```\w+\n([^]*?)```/g),
  ];
  expect(quoted).toHaveLength(3);
  for (const [, file, text] of quoted) expect(read(file)).toContain(text);
});

test("the pictures are what their commands draw", () => {
  const page = read("docs/learning/how-it-works.md");
  const drawn = [...page.matchAll(/^dve-check (.*) -o (\S+\.svg)$/gm)];
  expect(drawn.map(([, , name]) => name).sort()).toEqual(readdirSync("docs/learning/pictures"));
  for (const [, command, name] of drawn) {
    node(COMMAND, ...wordsOf(command), "-o", name);
    expect(read(join(folder, name))).toBe(read(`docs/learning/pictures/${name}`));
  }
});

test.each(blocks("ltl"))("a property file gets the verdicts that it expects", async (text) => {
  const { results } = await check(
    loadModel(read("models/peterson.dve")),
    [{ kind: "ltl-file", text }],
    { definitions: read("models/peterson.ltl") },
  );
  expect(results.filter(({ verdict, expected = "holds" }) => verdict !== expected)).toEqual([]);
});

test.each(blocks("json"))("a trace has the fields of a real one", async (text) => {
  const { results } = await check(loadModel(read("models/peterson.dve")), [
    { kind: "ltl", formula: "G F P0.critical" },
  ]);
  const [shown, real] = [JSON.parse(text), results[0].trace];
  expect(Object.keys(real)).toEqual(expect.arrayContaining(Object.keys(shown)));
  expect(Object.keys(real.steps[0].transitions[0])).toEqual(
    expect.arrayContaining(Object.keys(shown.steps[0].transitions[0])),
  );
});

test("the reserved words are those of the lexicon", () =>
  expect(
    /These words are reserved: (.*)/
      .exec(read("docs/reference/dve.md"))[1]
      .match(/(?<=`)\w+(?=`)/g),
  ).toEqual([...KEYWORDS]));

test.each(pages)("the links of %s lead somewhere", (page) => {
  for (const [, path, anchor] of readFileSync(page, "utf8").matchAll(
    /\]\(([\w./-]*)(?:#([\w-]+))?\)/g,
  )) {
    const text = readFileSync(path ? join(dirname(page), path) : page, "utf8");
    const anchors = [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
    if (anchor) expect(anchors).toContain(anchor);
  }
});
