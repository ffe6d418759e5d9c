import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { decode } from "../../../src/util/decode.js";
import { check, loadModel, translate } from "../../../src/index.js";
import { COMMAND, dveCheckJson, scratchFiles } from "../../support/command.js";
import { refusalOf } from "../../support/refusal.js";

const file = scratchFiles();
const text = "// caf\u00e9\nbyte\u00a0x;\n";
const utf16 = (each) => Buffer.from(each, "utf16le");

test.each([
  ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
  ["UTF-16LE", utf16(`\ufeff${text}`)],
  ["UTF-16BE", utf16(`\ufeff${text}`).swap16()],
  ["UTF-16LE without a mark", utf16(text)],
  ["UTF-16BE without a mark", utf16(text).swap16()],
  ["UTF-32", Buffer.from(Uint32Array.from(`\ufeff${text}`, (each) => each.charCodeAt(0)).buffer)],
  ["Latin-1", Buffer.from(text, "latin1")],
  [
    "one line in each of two encodings",
    Buffer.concat([Buffer.from(text.slice(0, 8), "latin1"), Buffer.from(text.slice(8))]),
  ],
  ["a DOS end of file", Buffer.from(`${text}\u001a`)],
])("%s is decoded", (_, bytes) => expect(decode(bytes)).toBe(text));

test("an ellipsis of Windows-1252 does not end a comment", () => {
  expect(decode(Buffer.from("// a\x85 b", "latin1"))).toBe("// a… b");
});

test("a model, its properties and an automaton may be UTF-16 with old line ends, under any name", () => {
  const saved = (name, content) =>
    file(name, utf16(`\ufeff${content.trimEnd().replaceAll("\n", "\r")}`));
  const hoa = translate("F both_inside", { format: "hoa" }).text;
  const [clean, odd] = [
    ["models/peterson.dve", "--ltl-file", "models/peterson.ltl", "--hoa", file("clean.hoa", hoa)],
    [
      ...[saved("můj model.dve", readFileSync("models/peterson.dve", "utf8"))],
      ...["--ltl-file", saved("můj model.ltl", readFileSync("models/peterson.ltl", "utf8"))],
      ...["--hoa", saved("a b.hoa", hoa)],
    ],
  ].map((words) =>
    dveCheckJson(...words).results.map(({ verdict, states, trace }) => [verdict, states, trace]),
  );
  expect(odd).toEqual(clean);
});

test.each([
  [["stats", "-"], "models/token-ring.mdve", '"states":9,'],
  [["-", "--deadlock"], "models/peterson.dve", '"verdict":"holds"'],
  [["models/peterson.dve", "--ltl-file", "-"], "models/peterson.ltl", '"verdict":"violated"'],
  [["-", "--ltl-file", "-"], "models/peterson.dve", "only once"],
])("%j reads standard input", (words, input, part) => {
  const { stdout } = spawnSync(process.execPath, [COMMAND, ...words, "--json"], {
    input: readFileSync(input),
    encoding: "utf8",
  });
  expect(stdout).toContain(part);
});

test("symbols from a paper mean what they look like", async () => {
  expect(translate("□(p → ◇q) ∧ ¬○r ∨ ⊥ ↔ s").formula).toBe(
    translate("G(p -> F q) && !X r || false <-> s").formula,
  );
  const model = loadModel(
    "byte x; process P { state s; init s; trans s → s { guard x ≤ 3 ∧ x ≠ 7; effect x = x − −1; }; } system async;",
  );
  expect((await check(model, [{ kind: "ltl", formula: "◇□ x ≥ 4" }])).results[0].verdict).toBe(
    "holds",
  );
});

test.each([
  [
    "process P { state s; init s; trans s –> s {}; }",
    "– (U+2013) has no meaning here: it is a typographic dash",
  ],
  ["byte počet;", "č (U+010D)"],
  ["byte x;\nactive proctype P() { do :: x++ od }", "Promela"],
  ["#define N 2\nactive proctype P() { skip }", "Promela"],
  ["MODULE main\nVAR x : boolean;", "SMV"],
  ["default(N, 3)", ".mdve"],
  [
    "byte x; process P { state s; init s; trans s -> s { effect x = 1; x = 2; }; } system async;",
    "assignments are separated by commas",
  ],
  [
    "process P { state s; init s; trans s -> s {}; s -> s {}; } system async;",
    "transitions are separated by commas",
  ],
  ["process P { state s; init s; trans s -> s { cost 1/2; }; } system async;", "cost 1 2"],
  ["// proctype P()\nbyte", "expected a name"],
])("%j is named for what it is", (source, message) => {
  expect(refusalOf(() => loadModel(source, { file: "m.dve" })).message).toContain(message);
});

test("a text, or a number of rendezvous, past its limit is refused", () => {
  expect(refusalOf(() => loadModel(" ".repeat(2 ** 24 + 1))).message).toContain("longer than");
  expect(refusalOf(() => loadModel(`byte x = ${"1 + ".repeat(130_000)}1;`)).message).toContain(
    "side by side",
  );
  const side = (name, sign) =>
    `process ${name} { state s; init s; trans ${new Array(600).fill(`s -> s { sync c${sign}; }`)}; }`;
  expect(
    refusalOf(() => loadModel(`channel c; ${side("P", "!")} ${side("Q", "?")} system async;`))
      .message,
  ).toContain("pairs");
});
