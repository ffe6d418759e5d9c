import { spawnSync } from "node:child_process";
import { dveCheck } from "../support/command.js";

test.each([
  [["graph", "models/peterson.dve"], "P0.idle"],
  [["graph", "models/philosophers.dve", "--por", "--deadlock"], "DEADLOCK"],
  [["graph", "models/ring-buffer.dve", "--max-states", "30"], "<svg"],
  [["graph", "models/peterson.dve", "--ltl", "G F P0.critical"], "automaton 1"],
  [["graph", "models/alternating-bit.dve", "--processes"], "Receiver"],
  [["translate", 'G ("a < b" -> F q)', "--format", "dot", "--stage", "alternating"], "a &lt; b"],
  [["translate", `G ${"p".repeat(20_000)}`, "--format", "dot"], "ppp"],
])("dot accepts %j", (words, part) => {
  const { status, stdout, stderr } = spawnSync("dot", ["-Tsvg"], {
    input: dveCheck(...words).stdout,
    encoding: "utf8",
    maxBuffer: 2 ** 26,
  });
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toContain(part);
});
