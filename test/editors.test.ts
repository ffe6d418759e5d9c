// The TextMate grammars, run by the tokenizer of Visual Studio Code.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { strFromU8, unzipSync } from "fflate";

const require = createRequire(import.meta.url);
const [textmate, oniguruma] = [require("vscode-textmate"), require("vscode-oniguruma")];
const read = (name) => JSON.parse(readFileSync(`dist/editors/${name}`, "utf8"));
const { grammars } = read("package.json").contributes;
const registry = new textmate.Registry({
  onigLib: oniguruma
    .loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")))
    .then(() => oniguruma),
  loadGrammar: async (scope) => read(grammars.find(({ scopeName }) => scopeName === scope).path),
});

test.each([
  ["dve", "byte bytes = 12; /* init */ // trans", ["byte", "12", "/* init */", "// trans"]],
  [
    "smv",
    "VAR in-range : 0..3; INIT in /-- x --/ -- SPEC",
    ["VAR", "0", "3", "INIT", "in", "/-- x --/", "-- SPEC"],
  ],
  ["sml", "if iffy then raise(x) endif -- loop", ["if", "then", "raise", "endif", "-- loop"]],
  ["pds", 'p<a> --> q<> "pop" # why', ['"pop"', "# why"]],
  ["ltl", "#property G (Go -> F P.s)", ["#property", "G", "F"]],
])("%s", async (language, line, expected) => {
  const { tokens } = (await registry.loadGrammar(`source.${language}`)).tokenizeLine(
    line,
    textmate.INITIAL,
  );
  const coloured = tokens.filter(
    ({ scopes }) => scopes.length > 1 && !scopes[1].startsWith("variable"),
  );
  // A block comment comes in three tokens.
  expect(
    coloured.map(({ startIndex, endIndex }) => line.slice(startIndex, endIndex)).join(""),
  ).toBe(expected.join(""));
});

test("the .vsix holds the extension, which can start the server for every language", () => {
  const files = unzipSync(readFileSync("dist/editors/dve-check.vsix"));
  const { main, contributes, activationEvents, version } = JSON.parse(
    strFromU8(files["extension/package.json"]),
  );
  const named = [main, ...contributes.grammars.map(({ path }) => path)].map((each) =>
    each.replace(".", "extension"),
  );
  expect(Object.keys(files)).toEqual(expect.arrayContaining(["[Content_Types].xml", ...named]));
  expect(strFromU8(files["extension.vsixmanifest"])).toContain(`Version="${version}"`);
  expect(activationEvents).toEqual(
    ["dve", "smv", "sml", "pds", "ltl"].map((id) => `onLanguage:${id}`),
  );
});
