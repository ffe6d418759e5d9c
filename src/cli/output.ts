import type { Diagnostic, Progress } from "../index.js";
import { diagnosticText } from "../report/diagnostics-text.js";
import { progressText } from "../report/search-text.js";
import { coloured, plain, type Paint } from "../report/style.js";

const QUIET_SECONDS = 0.5;
const ERASE_REST = "\u001b[K";

/** Where a command's results go: text for people, or one JSON document. */
export class Output {
  private readonly warned = new Set<Diagnostic>();

  private hasLiveLine = false;

  constructor(readonly isJson: boolean) {}

  /** On a terminal, one line that is overwritten as the search goes on. */
  progress(progress: Progress): void {
    if (!process.stderr.isTTY || progress.seconds < QUIET_SECONDS) return;
    process.stderr.write(
      `\r${progressText(progress).slice(0, (process.stderr.columns || 80) - 1)}${ERASE_REST}`,
    );
    this.hasLiveLine = true;
  }

  warn(warnings: readonly Diagnostic[]): void {
    this.eraseLiveLine();
    for (const warning of warnings.filter((each) => !this.warned.has(each))) {
      this.warned.add(warning);
      process.stderr.write(diagnosticText("warning", warning, paintFor(process.stderr)));
    }
  }

  /** Shown unless JSON was asked for. */
  text(render: (paint: Paint) => string): void {
    this.eraseLiveLine();
    if (!this.isJson) process.stdout.write(render(paintFor(process.stdout)));
  }

  /** Ends a command. */
  document(report: { readonly warnings: readonly Diagnostic[] }): void {
    this.warn(report.warnings);
    if (this.isJson) process.stdout.write(`${JSON.stringify(report)}\n`);
  }

  refuse(errors: readonly Diagnostic[]): void {
    this.eraseLiveLine();
    for (const error of errors)
      process.stderr.write(diagnosticText("error", error, paintFor(process.stderr)));
    const refusal = { format: 1, warnings: [...this.warned], errors };
    this.document(refusal);
  }

  private eraseLiveLine(): void {
    if (this.hasLiveLine) process.stderr.write(`\r${ERASE_REST}`);
    this.hasLiveLine = false;
  }
}

function paintFor(stream: NodeJS.WriteStream): Paint {
  return stream.isTTY && stream.hasColors() ? coloured : plain;
}
