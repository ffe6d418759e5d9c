// The code lenses, and the checks that they start. A verdict lasts as long as the analysis that it is of.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { CancellationToken, Command } from "vscode-languageserver";
import type { Check } from "../../editor/analysis.js";
import type { Text } from "../../editor/places.js";
import { askWorker } from "../../host/in-worker.js";
import type { CheckAnswer, CheckTask } from "./check-task.js";

export const COMMANDS = {
  check: "dve-check.check",
  stop: "dve-check.stop",
  report: "dve-check.report",
} as const;

export class Checks {
  private readonly running = new Map<Check, AbortController>();
  private readonly answers = new WeakMap<Check, CheckAnswer>();
  private folder: string | undefined;
  private reports = 0;

  constructor(private readonly onChange: () => void) {}

  /** Without their arguments. */
  commandsFor(check: Check): Command[] {
    if (this.running.has(check)) return [{ title: "Checking… Stop", command: COMMANDS.stop }];
    const answer = this.answers.get(check);
    const title = answer ? "Check again" : check.property ? "Check" : "Check the model";
    return [
      { title, command: COMMANDS.check },
      ...(answer ? [{ title: answer.text, command: COMMANDS.report }] : []),
    ];
  }

  /** Nothing, if it is stopped. */
  async run(
    check: Check,
    model: Text,
    cancellation: CancellationToken,
  ): Promise<CheckAnswer | undefined> {
    if (this.running.has(check) || cancellation.isCancellationRequested) return undefined;
    const stopper = new AbortController();
    cancellation.onCancellationRequested(() => stopper.abort());
    this.running.set(check, stopper);
    this.onChange();
    const task: CheckTask = { model, property: check.property };
    let cause = "no worker thread could be started";
    const reply = await askWorker<CheckAnswer>(
      "cli/bundle.lsp.cjs",
      task,
      stopper.signal,
      (error) => (cause = error.message),
    );
    const answer = stopper.signal.aborted
      ? undefined
      : (reply ?? { text: `not checked: ${cause}`, isGood: false });
    this.running.delete(check);
    if (answer) this.answers.set(check, answer);
    this.onChange();
    return answer;
  }

  stop(check: Check): void {
    this.running.get(check)?.abort();
  }

  /** Writes its page, if it has one, to a file that lasts as long as the server. */
  reportFileOf(check: Check): string | undefined {
    const { page } = this.answers.get(check) ?? {};
    if (page === undefined) return undefined;
    if (!this.folder) {
      const folder = (this.folder = mkdtempSync(join(tmpdir(), "dve-check-")));
      process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
    }
    const file = join(this.folder, `report-${++this.reports}.html`);
    writeFileSync(file, page);
    return file;
  }
}
