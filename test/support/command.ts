import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const COMMAND = resolve("dist/cli/main.cjs");

/** Runs the built command. */
export function dveCheck(...words) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...words], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}

export function dveCheckJson(...words) {
  const { status, stdout } = dveCheck(...words, "--json");
  return { status, ...JSON.parse(stdout) };
}

/** Gives a function that writes a file into a folder that is removed after the tests. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), "dve-check-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, content) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}
