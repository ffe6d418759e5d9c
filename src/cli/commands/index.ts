import type { Command } from "./command.js";
import { checkCommand } from "./check.js";
import { completionCommand } from "./completion.js";
import { conformsCommand } from "./conforms.js";
import { examplesCommand } from "./examples.js";
import { expandCommand } from "./expand.js";
import { exportCommand } from "./export.js";
import { formulaCommand } from "./formula.js";
import { graphCommand } from "./graph.js";
import { lspCommand } from "./lsp.js";
import { meanCommand } from "./mean.js";
import { playgroundCommand } from "./playground.js";
import { reductionCommand } from "./reduction.js";
import { refinesCommand } from "./refines.js";
import { replayCommand } from "./replay.js";
import { simulateCommand } from "./simulate.js";
import { statsCommand } from "./stats.js";
import { testsCommand } from "./tests.js";
import { translateCommand } from "./translate.js";

/** The first is also the one that needs no name. */
export const COMMANDS: readonly Command[] = [
  checkCommand,
  statsCommand,
  reductionCommand,
  refinesCommand,
  testsCommand,
  conformsCommand,
  replayCommand,
  translateCommand,
  formulaCommand,
  expandCommand,
  graphCommand,
  exportCommand,
  simulateCommand,
  meanCommand,
  examplesCommand,
  playgroundCommand,
  lspCommand,
  completionCommand,
];
