// What the language server and the playground know of a text. `¦` marks the cursor.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { Analysis } from "../src/editor/analysis.js";
import { completionsAt } from "../src/editor/completion.js";
import { wordsToRename } from "../src/editor/rename.js";
import { wordsIn } from "../src/editor/words.js";

function marked(file, text, properties?) {
  const [place] = [
    [file, text],
    ["m.ltl", properties ?? ""],
  ].flatMap(([file, text]) => {
    const lines = text.slice(0, text.indexOf("¦")).split("\n");
    return text.includes("¦") ? { file, line: lines.length, column: lines.at(-1).length + 1 } : [];
  });
  const texts = {
    model: { file, text: text.replace("¦", "") },
    properties: properties && { file: "m.ltl", text: properties.replace("¦", "") },
  };
  return { texts, place, analysis: new Analysis(texts) };
}

const typed = (body, property = "G true") => `input int N = 2;
type Id = scalarset(N);
type Kind = enum {Ask, Tell};
type Note = record {Kind kind; Id? from;};
channel {Note} box[Id][2];
Note last[Id];
expression asks(n) { n.kind == Ask }
process Node(i : Id) {
  byte heard;
  state idle, busy; init idle;
  trans
    read(note : box[i]): idle -> busy { guard asks(note); }
    ${body}
}
property ltl p "${property}";
system async;`;

const SMV = `MODULE cell(clock)
VAR mode : {off, on}; bits : array 0..1 of boolean;
DEFINE ready := mode = on & clock;
MODULE main
VAR tick : boolean; one : cell(tick);
`;

test.each([
  ["m.dve", typed("t: { guard last[i].¦kind == Ask; }"), ["field kind: Kind"]],
  ["m.dve", typed("t: { guard heard < ¦N; }"), ["constant N: int = 2"]],
  [
    "m.dve",
    typed("t: { guard last[¦i].kind == Ask; }"),
    ["constant i: Id = 0", "constant i: Id = 1"],
  ],
  ["m.dve", typed("t: { guard len(b¦ox[i]) > 0; }"), ["channel box: {Note}[Id][2]"]],
  ["m.dve", typed("t(k : Ki¦nd): {}"), ["type Kind = enum {Ask, Tell}"]],
  [
    "m.dve",
    typed("t: { guard last[i].kind == Tell¦; }\n broken: { guard ( + ); }"),
    ["enum value Tell: Kind"],
  ],
  ["m.dve", typed("", "G F taken(¦read)"), ["transition read"]],
  ["m.dve", typed("", "forall (j : Id) G F Node(j).¦busy"), ["location busy"]],
  [
    "m.mdve",
    "define(N, 3) byte a[N]; process P { trans t: { effect ¦a[0] = 1; } } system async;",
    ["variable a: byte[3]"],
  ],
  ["m.smv", `${SMV}SPEC AG one.¦bits[0]`, ["bits: array 0..1 of boolean"]],
  ["m.smv", `${SMV}SPEC AG one.¦ready`, ["definition ready := mode = on & clock"]],
  ["m.smv", `${SMV}ASSIGN init(one.¦mode) := off;`, ["mode: {off, on}"]],
])("hover %#, in %s", (file, text, expected) => {
  const { analysis, place } = marked(file, text);
  expect(
    [...analysis.index().at(place).symbols].flatMap(({ descriptions }) => descriptions),
  ).toEqual(expected);
});

const NAMES = expect.arrayContaining(["heard", "i", "Ask", "Tell", "last", "asks"]);
test.each([
  ["m.dve", typed("t: { guard last[i].¦ }"), ["kind", "from"]],
  ["m.dve", typed("t(m : box[i]): { guard (m.k¦"), ["kind", "from"]],
  ["m.dve", typed("t: { effect last[i] = Note {¦}; }"), ["kind", "from"]],
  ["m.dve", typed("t: busy -> ¦"), ["idle", "busy"]],
  ["m.dve", typed("t: { guard last[i].kind == ¦ }"), NAMES],
  ["m.dve", typed("t: { effect ¦ }"), NAMES],
  ["m.dve", typed("t: { effect ¦ }"), expect.not.arrayContaining(["note"])],
  ["m.dve", typed("t: { guard Node(i)->¦ }"), ["i", "heard"]],
  ["m.dve", typed("", "G (Node(0).¦"), ["i", "heard", "idle", "busy"]],
  ["m.dve", typed("", "G Node(0)->¦"), ["i", "heard"]],
  ["m.dve", typed("", "G last[0].kind == T¦"), expect.arrayContaining(["Tell"])],
  ["m.dve", typed("// a ¦"), []],
  ["m.dve", typed("").replace("byte heard;", "byte heard; byte mo¦;"), []],
  ["m.smv", `${SMV}SPEC AG one.¦`, ["clock", "ready", "mode", "bits"]],
  ["m.smv", `${SMV}SPEC AG one.mode = ¦`, expect.arrayContaining(["off", "on", "tick"])],
])("completion %#, in %s", (file, text, expected) => {
  const { texts, place } = marked(file, text);
  const known = new Analysis({ model: { file, text: file === "m.smv" ? SMV : typed("") } }).index();
  const names = completionsAt(texts, place, known).map(({ name }) => name);
  expect(Array.isArray(expected) ? names.toSorted() : names).toEqual(
    Array.isArray(expected) ? expected.toSorted() : expected,
  );
});

test("a file of properties completes its own names, and finds the errors of one that is not used", () => {
  const { texts, place, analysis } = marked(
    "m.dve",
    typed(""),
    "#define quiet Node(0).idel\n#property G qu¦",
  );
  expect(completionsAt(texts, place, analysis.index())).toContainEqual({
    name: "quiet",
    kind: "proposition",
    description: "#define quiet Node(0).idel",
  });
  expect(analysis.errors.map(({ line }) => line)).toEqual([1, 2]);
});

test.each([
  ["m.dve", typed("t: { effect ¦heard = N; }"), "N", /another name|error/],
  [
    "m.dve",
    "byte ¦a; process P { byte b; trans t: { effect a = b; } } system async;",
    "b",
    /taken for another name/,
  ],
  ["m.dve", typed("t: { effect ¦heard = 1; }"), "guard", /error/],
  ["m.dve", typed("t: { effect ¦heard = nothing; }"), "h", /mend the errors/],
  [
    "m.dve",
    "byte ¦a; process P {} process T(k) { trans t: { effect a = k; } } system async;",
    "b",
    /line 1 of m.dve/,
  ],
  [
    "m.mdve",
    "define(V, `a_$1') byte ¦a_1; process P { trans t: { effect V(1) = 1; } } system async;",
    "b",
    /macro/,
  ],
  ["m.smv", `${SMV}SPEC AG ¦tick`, "a b", /not a name/],
])("rename %# is refused", (file, text, name, why) => {
  const { analysis, place } = marked(file, text);
  expect(wordsToRename(analysis, place, name)).toMatch(why);
});

const examples = readdirSync("models").filter((name) => /\.(dve|smv)$/.test(name));
const textOf = (file) =>
  existsSync(`models/${file}`) ? { file, text: readFileSync(`models/${file}`, "utf8") } : undefined;

// The words are found by a scanner that knows nothing of the readers.
test.each(examples)(
  "in %s, every word that is spelt as a declared name is known, and can be renamed",
  (name) => {
    const texts = { model: textOf(name), properties: textOf(name.replace(/\.\w+$/, ".ltl")) };
    const analysis = new Analysis(texts);
    const symbols = analysis.index().symbols.filter(({ kind }) => kind !== "property");
    const declared = new Set(symbols.map((each) => each.name.text));
    const words = [texts.model, texts.properties].flatMap((each) =>
      each ? wordsIn(each, texts) : [],
    );
    expect(
      words.filter(
        (word) => declared.has(word.text) && analysis.index().at(word)?.word.text !== word.text,
      ),
    ).toEqual([]);
    const last = symbols.findLast((each) => each.name.text !== "main");
    expect(wordsToRename(analysis, last.name, "renamed")).toContainEqual(last.name);
  },
);
