import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { CancellationTokenSource } from "vscode-languageserver-protocol/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { dveCheck, scratchFiles } from "../support/command.js";
import { startServer } from "../support/language-client.js";

const file = scratchFiles();
const uriOf = (name, saved?) => pathToFileURL(file(name, saved)).href;
let server;
const shown = [];
beforeAll(async () => {
  server = await startServer({ window: { showDocument: { support: true } } });
  server.connection.onRequest(
    "window/showDocument",
    ({ uri }) => (shown.push(uri), { success: true }),
  );
});
afterAll(async () => {
  expect(await server.end()).toBe(0);
  expect(shown.filter((uri) => existsSync(fileURLToPath(uri)))).toEqual([]);
});

const MODEL = `const int LIMIT = 2 + 1;\r
byte count; /* é😀 */ byte spare;\r
process P { state up, down; init up; trans\r
  rise: up -> down { guard count < LIMIT; effect count++; }\r
  fall: down -> up { effect spare = 0; } }\r
property ltl small "G count < 4";\r
property ltl tiny "G count < 2";\r
system async;`;
const PROPERTIES = "#define full (count == LIMIT)\n#property F full\n";

const documentOf = (text) => TextDocument.create("", "", 0, text);
const at = (text, words) => ({ position: documentOf(text).positionAt(text.indexOf(words)) });
const textIn = (text, { range }) => documentOf(text).getText(range);
const execute = ({ command: { command, arguments: given } }, ...more) =>
  server.connection.sendRequest("workspace/executeCommand", { command, arguments: given }, ...more);
const titles = async (uri) =>
  (await server.ask("codeLens", uri)).map(({ command }) => command.title);

test("errors come and go as one types, also in the properties beside the model", async () => {
  const [model, properties] = [uriOf("a.dve"), uriOf("a.ltl")];
  expect(await server.write(properties, PROPERTIES)).toMatchObject([{ severity: 3 }]);
  const broken = MODEL.replace("byte spare", "byte spare = cuont");
  const [[error]] = await Promise.all([
    server.write(model, broken),
    server.nextDiagnostics(properties),
  ]);
  expect([textIn(broken, error), error.severity, error.message]).toEqual([
    "cuont",
    1,
    expect.stringContaining('"count"'),
  ]);
  const inProperties = server.nextDiagnostics(properties);
  await server.write(model, MODEL.replaceAll("LIMIT", "MOST"));
  expect((await inProperties).map((each) => textIn(PROPERTIES, each))).toEqual(["LIMIT"]);
});

test.each([
  ["b.smv", "MODULE main VAR x : boolean; SPEC AG y", "y"],
  [
    "b.mdve",
    "define(N, 2) byte a[N] = nothing; process P { state s; init s; } system async;",
    "nothing",
  ],
  ["b.sml", "program p; output x; raise(y) endprog", "y"],
  ["b.pds", "(p<a>) p<a> -> p<>", "-"],
])("%s has diagnostics", async (name, text, word) => {
  const [first] = await server.write(uriOf(name), text);
  expect(textIn(text, first).slice(0, word.length)).toBe(word);
});

test("hover, definition, references, completion and outline", async () => {
  const [model, properties] = [uriOf("c d.dve"), uriOf("c d.ltl", PROPERTIES)];
  await server.write(model, MODEL);
  expect((await server.ask("hover", model, at(MODEL, "LIMIT;"))).contents.value).toBe(
    "    constant LIMIT: int = 3",
  );
  expect(await server.ask("definition", model, at(MODEL, "spare = 0"))).toMatchObject([
    { uri: model, range: { start: at(MODEL, "spare;").position } },
  ]);
  const references = await server.ask("references", model, {
    ...at(MODEL, "count"),
    context: { includeDeclaration: false },
  });
  expect(references.map(({ uri, range }) => [uri, range.start.line])).toEqual([
    ...[3, 3, 5, 6].map((line) => [model, line]),
    [properties, 0],
  ]);
  const names = (items) =>
    items.map(({ name, children }) => (children.length ? { [name]: names(children) } : name));
  expect(names(await server.ask("documentSymbol", model))).toEqual([
    "LIMIT",
    "count",
    "spare",
    { P: ["up", "down", "rise", "fall"] },
    "small",
    "tiny",
  ]);
  const typing = MODEL.replace("G count < 2", "G P.");
  await server.write(model, typing);
  const offered = await server.ask("completion", model, at(typing, '";\r\nsystem'));
  expect(offered.map(({ label, detail }) => [label, detail])).toEqual([
    ["up", "location up"],
    ["down", "location down"],
  ]);
});

test("a rename changes both files, or says why it cannot", async () => {
  const [model, properties] = [uriOf("e.dve"), uriOf("e.ltl", PROPERTIES)];
  await server.write(model, MODEL);
  const { changes } = await server.ask("rename", model, { ...at(MODEL, "count"), newName: "n" });
  for (const [uri, text] of [
    [model, MODEL],
    [properties, PROPERTIES],
  ])
    expect(TextDocument.applyEdits(documentOf(text), changes[uri])).toBe(
      text.replaceAll("count", "n"),
    );
  await expect(
    server.ask("rename", model, { ...at(MODEL, "count"), newName: "spare" }),
  ).rejects.toThrow("declared twice");
});

test("a lens checks its property and opens the report, until the text changes", async () => {
  const [model, properties] = [uriOf("f.dve"), uriOf("f.ltl", PROPERTIES)];
  await server.write(model, MODEL);
  const lenses = await server.ask("codeLens", model);
  expect(lenses.map(({ range }) => range.start.line)).toEqual([5, 6]);
  await Promise.all([execute(lenses[1]), execute((await server.ask("codeLens", properties))[0])]);
  expect([await titles(model), await titles(properties)]).toEqual([
    ["Check", "Check again", expect.stringMatching(/^violated: G \(count < 2\)/)],
    ["Check again", expect.stringMatching(/^holds: F full/)],
  ]);
  await execute((await server.ask("codeLens", model))[2]);
  expect(readFileSync(fileURLToPath(shown[0]), "utf8")).toContain('"verdict":"violated"');
  await server.write(model, `${MODEL} `);
  expect([await titles(model), await titles(properties)]).toEqual([["Check", "Check"], ["Check"]]);
});

test.each(["its lens", "the protocol", "an edit"])("a long check is stopped by %s", async (how) => {
  const endless =
    "int a, b, c; process P { trans x: { effect a = (a * 7 + c + 1) % 30011; } y: { effect b = (b + a * a) % 30013; } z: { effect c = (c + a * b) % 30029; } } system async;";
  const model = uriOf(`${how}.dve`);
  await server.write(model, endless);
  const source = new CancellationTokenSource();
  const verdict = execute((await server.ask("codeLens", model))[0], source.token);
  const [stop] = await server.ask("codeLens", model);
  expect(stop.command.title).toContain("Stop");
  if (how === "its lens") await execute(stop);
  else if (how === "the protocol") source.cancel();
  else await server.write(model, `${endless} `);
  expect([await verdict, await titles(model)]).toEqual([null, ["Check the model"]]);
});

test("no other option is ignored", () => expect(dveCheck("lsp", "-o", file("log")).status).toBe(2));
