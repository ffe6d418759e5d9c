// The manual shows one faulty protocol for other checkers too. Each must find its fault.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { scratchFiles } from "../support/command.js";

const file = scratchFiles();
const page = readFileSync("docs/learning/other-checkers.md", "utf8");

test.each([
  ["promela", "spin -run model", /assertion violated \(inside<=1\)/],
  [
    "murphi",
    "rumur --threads 1 --output model.c model && cc -std=c11 -march=native model.c -o search -lpthread && ./search",
    /invariant "Exclusion" failed/,
  ],
])("in %s", (language, command, finding) => {
  file("model", new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(page)[1]);
  const { stdout, stderr } = spawnSync("sh", ["-c", command], { cwd: file(""), encoding: "utf8" });
  expect(stdout + stderr).toMatch(finding);
});
