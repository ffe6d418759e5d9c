// npm run bench:lsp -- [FILE…]
// How long the language server takes to answer an edit, over real pipes. With no file, on a typed
// model and an SMV model of 1,000 lines each. See docs/internals/benchmarks.md.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { startServer } from "../test/support/language-client.js";
import { printHead, printRow } from "./measure.js";

const EDITS = 21;

const repeated = (count: number, part: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => part(i)).join("\n");

const TYPED = `type Id = scalarset(3);
type Note = record {0..3 round; Id from;};
${repeated(
  71,
  (i) => `channel {Note} box${i}[2];
process Stage${i}(me : Id) {
  set {Id} heard;
  0..3 round;
  state idle, waiting;
  init idle;
  trans
    send: idle -> waiting { sync box${i}!Note {round: round, from: me}; }
    hear(note : box${i}): waiting -> waiting {
      guard note.round >= round && not (note.from in heard);
      effect heard += note.from;
    }
    next: waiting -> idle { guard len(heard) > 1; effect heard = {}, round = (round + ${i}) % 4; }
}`,
)}
property invariant few "forall (i : Id) len(Stage0(i)->heard) < 4";
system async;
`;
const SMV = `MODULE main
VAR s0 : 0..7;
${repeated(
  166,
  (i) => `VAR s${i + 1} : 0..7;
ASSIGN init(s${i + 1}) := 0;
  next(s${i + 1}) := case
    s${i} > s${i + 1} : (s${i} + ${i}) mod 8;
    TRUE : s${i + 1};
  esac;`,
)}
SPEC AG s9 < 8
`;

const files = process.argv.slice(2);
const texts =
  files.length > 0
    ? files.map((file) => [basename(file), readFileSync(file, "utf8")])
    : [
        ["typed.dve", TYPED],
        ["chain.smv", SMV],
      ];

printHead("Milliseconds from an edit to its diagnostics", [
  "model",
  "lines",
  "opening",
  "first edit",
  "median",
  "slowest",
  "completion",
]);
for (const [name, text] of texts) {
  const server = await startServer();
  const uri = `untitled:${name}`;
  const timed = async (request: () => Promise<unknown>): Promise<number> => {
    const start = performance.now();
    await request();
    return Math.round(performance.now() - start);
  };
  const times: number[] = [];
  for (let edit = 0; edit <= EDITS; edit++)
    times.push(
      await timed(async () => {
        const diagnostics = (await server.write(uri, text + " ".repeat(edit))) as {
          severity: number;
          message: string;
        }[];
        const error = diagnostics.find(({ severity }) => severity === 1);
        if (error) throw new Error(error.message);
      }),
    );
  const lines = text.split("\n");
  const line = lines.findLastIndex((each) => each.includes(" > "));
  const position = { line, character: lines[line]?.indexOf(" > ") };
  const completion = line < 0 ? "" : await timed(() => server.ask("completion", uri, { position }));
  const edits = times.slice(1).sort((a, b) => a - b);
  printRow([
    name,
    lines.length,
    times[0],
    times[1],
    edits[EDITS >> 1],
    edits[EDITS - 1],
    completion,
  ]);
  await server.end();
}
