import type { Diagnostic, Progress } from "../index.js";
import { diagnosticText } from "../report/diagnostics-text.js";
import { progressText } from "../report/search-text.js";
import { coloured, plain, type Paint } from "../report/style.js";

const MOST_WARNINGS_OF_A_KIND = 5;
const QUIET_SECONDS = 0.5;
const ERASE_REST = "\u001b[K";

/** Where a command's results go: text for people, or one JSON document. */
export class Output {
  /** By place and message, since the models of one range repeat their warnings. */
  private readonly warned = new Map<string, Diagnostic>();
  private silenced: readonly string[] = [];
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

  silence(codes: readonly string[]): void {
    this.silenced = codes;
  }

  /** Shows the first few of each kind that are new. */
  warn(warnings: readonly Diagnostic[]): void {
    this.eraseLiveLine();
    const counts = new Map<string, number>();
    for (const warning of warnings) {
      const { file, line, column, message, code = "" } = warning;
      const key = [file, line, column, message].join();
      if (this.warned.has(key) || this.silenced.includes(code)) continue;
      this.warned.set(key, warning);
      const count = (counts.get(code) ?? 0) + 1;
      counts.set(code, count);
      if (count <= MOST_WARNINGS_OF_A_KIND)
        process.stderr.write(diagnosticText("warning", warning, paintFor(process.stderr)));
    }
    for (const [code, count] of counts) {
      if (count > MOST_WARNINGS_OF_A_KIND)
        process.stderr.write(
          `${count - MOST_WARNINGS_OF_A_KIND} more of the kind [${code}]: --json lists them, and --silence ${code} hides them\n`,
        );
    }
  }

  /** For standard output. */
  get paint(): Paint {
    return paintFor(process.stdout);
  }

  /** A line on standard error. */
  remark(line: string): void {
    this.eraseLiveLine();
    process.stderr.write(`${paintFor(process.stderr)("yellow", line)}\n`);
  }

  /** Shown unless JSON was asked for. */
  text(render: (paint: Paint) => string): void {
    this.eraseLiveLine();
    if (!this.isJson) process.stdout.write(render(this.paint));
  }

  /** Ends a command. */
  document<Report extends { readonly warnings: readonly Diagnostic[] }>(report: Report): void {
    this.warn(report.warnings);
    if (this.isJson)
      process.stdout.write(
        `${JSON.stringify({ ...report, warnings: [...this.warned.values()] })}\n`,
      );
  }

  refuse(errors: readonly Diagnostic[]): void {
    this.eraseLiveLine();
    for (const error of errors)
      process.stderr.write(diagnosticText("error", error, paintFor(process.stderr)));
    const refusal = { format: 1, warnings: [], errors };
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
