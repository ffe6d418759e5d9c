// A text that is being typed is almost always wrong. The server must answer all the same.

import { readdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { scratchFiles } from "../support/command.js";
import { startServer } from "../support/language-client.js";

const file = scratchFiles();
const read = (name) => readFileSync(`models/${name}`, "utf8");
let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.end());

test.each(readdirSync("models"))("the server survives every prefix of %s", async (name) => {
  const text = read(name);
  const uri = pathToFileURL(file(name)).href;
  // The properties come with their model, which is saved.
  if (name.endsWith(".ltl"))
    for (const other of readdirSync("models").filter(
      (each) => each !== name && each.startsWith(name.slice(0, -3)),
    ))
      file(other, read(other));
  let diagnostics;
  for (let length = 0; length <= text.length; length++) {
    const lines = text.slice(0, length).split("\n");
    const position = { line: lines.length - 1, character: lines.at(-1).length };
    const published = server.write(uri, text.slice(0, length));
    await server.ask("hover", uri, { position });
    if (length % 23 === 0)
      for (const what of ["completion", "documentSymbol", "codeLens"])
        await server.ask(what, uri, { position });
    diagnostics = await published;
    expect(diagnostics.filter(({ message }) => message.includes("defect"))).toEqual([]);
  }
  expect(diagnostics.filter(({ severity }) => severity === 1)).toEqual([]);
});
