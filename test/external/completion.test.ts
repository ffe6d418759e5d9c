// A real bash with a terminal, which `script` provides, and the Tab key.

import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { dirname } from "node:path";
import { COMMAND, scratchFiles } from "../support/command.js";

const file = scratchFiles();
// It answers the shell's questions itself, and otherwise shows what it was called with.
const program = file(
  "dve-check",
  `#!/bin/sh
case "$1" in completion|--get-yargs-completions) exec "${process.execPath}" "${COMMAND}" "$@";; esac
echo "called: $*"`,
);
chmodSync(program, 0o755);

test.each([
  ["red\t", "reduction"],
  ["mod\tpeterson-\t", "models/peterson-swapped.dve"],
  ["m.dve --inv\t", "m.dve --invariant"],
  ["m.dve --fairness st\t", "m.dve --fairness strong"],
  ["check m.dve --store=com\t--no-p\t", "check m.dve --store=compact --no-por"],
  ["m.dve --ltl-file models/heater.l\t", "m.dve --ltl-file models/heater.ltl"],
  ["stats m.dve --gr\t--silence unused-v\t", "stats m.dve --graph --silence unused-variable"],
  ["translate p --format n\t", "translate p --format never"],
])("%j completes", (typed, completed) => {
  const { stdout } = spawnSync("script", ["-qec", "bash --norc -i", "/dev/null"], {
    input: `set -e; script=$(dve-check completion); set +e; eval "$script"\ndve-check ${typed}\nexit\n`,
    env: {
      ...process.env,
      PATH: `${dirname(program)}:${process.env.PATH}`,
      TERM: "dumb",
      HISTFILE: "",
    },
    encoding: "utf8",
    timeout: 30_000,
  });
  expect(/called: (.*?)\s*$/m.exec(stdout)?.[1]).toBe(completed);
});
