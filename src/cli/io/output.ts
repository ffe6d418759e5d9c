import { InputError, type Diagnostic, type Progress } from "../../index.js";
import { diagnosticText } from "../../report/diagnostics-text.js";
import { progressText } from "../../report/search-text.js";
import { coloured, plain, type Paint } from "../../report/style.js";
import type { OutputFile } from "./output-file.js";
import { print, printError, STDERR, STDOUT, terminalOf, type Stream } from "./streams.js";

const MOST_WARNINGS_OF_A_KIND = 5;
const QUIET_SECONDS = 0.5;
const ERASE_REST = "\u001b[K";

/** Where a command's results go: text for people, or one JSON document. */
export class Output {
  /** By place and message, since the models of one range repeat their warnings. */
  private readonly warned = new Map<string, Diagnostic>();
  private silenced: readonly string[] = [];
  private hasLiveLine = false;
  /** With `-o`: the file, and what it is to hold. */
  private redirection: { readonly file: OutputFile; text: string } | undefined;
  /** What could not be written besides the result. */
  private readonly failures: Diagnostic[] = [];
  private hasDocument = false;

  constructor(readonly isJson: boolean) {}

  redirectTo(file: OutputFile): void {
    this.redirection = { file, text: "" };
  }

  /** Whether results go to a person. */
  get isTerminal(): boolean {
    return !this.redirection && terminalOf(STDOUT) !== undefined;
  }

  /** On a terminal, one line that is overwritten as the search goes on. */
  progress(progress: Progress): void {
    const terminal = progress.seconds >= QUIET_SECONDS && terminalOf(STDERR);
    if (!terminal) return;
    printError(`\r${progressText(progress).slice(0, (terminal.columns || 80) - 1)}${ERASE_REST}`);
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
        printError(diagnosticText("warning", warning, paintFor(STDERR)));
    }
    for (const [code, count] of counts) {
      if (count > MOST_WARNINGS_OF_A_KIND)
        printError(
          `${count - MOST_WARNINGS_OF_A_KIND} more of the kind [${code}]: --json lists them, and --silence ${code} hides them\n`,
        );
    }
  }

  /** For standard output. */
  get paint(): Paint {
    return this.redirection ? plain : paintFor(STDOUT);
  }

  /** A line on standard error. */
  remark(line: string): void {
    this.eraseLiveLine();
    printError(`${paintFor(STDERR)("yellow", line)}\n`);
  }

  /** Shown unless JSON was asked for. */
  text(render: (paint: Paint) => string): void {
    this.eraseLiveLine();
    if (!this.isJson) this.write(render(this.paint));
  }

  /** Writes a file beside the result. If that fails the result is still given, and then the error. */
  async attempt(write: () => Promise<unknown>): Promise<void> {
    try {
      await write();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.failures.push(...error.errors);
    }
  }

  /** Ends a command's output. */
  document<Report extends { readonly warnings: readonly Diagnostic[] }>(report: Report): void {
    this.warn(report.warnings);
    if (!this.isJson || this.hasDocument) return;
    const failures = this.failures.length > 0 && { errors: this.failures };
    const text = JSON.stringify({ ...report, ...failures, warnings: [...this.warned.values()] });
    this.hasDocument = !this.redirection;
    this.write(`${text}\n`);
  }

  /** Throws if anything could not be written. */
  async close(): Promise<void> {
    await this.redirection?.file.write([this.redirection.text]);
    if (this.failures.length > 0) throw new InputError(this.failures);
  }

  /** A file of `-o` stays as it was. */
  refuse(errors: readonly Diagnostic[]): void {
    this.eraseLiveLine();
    this.redirection = undefined;
    for (const error of errors) printError(diagnosticText("error", error, paintFor(STDERR)));
    try {
      this.document({ format: 1, warnings: [], errors });
    } catch {
      // The errors have been shown, and the exit code is theirs.
    }
  }

  private write(text: string): void {
    if (this.redirection) this.redirection.text += text;
    else print(text);
  }

  private eraseLiveLine(): void {
    if (this.hasLiveLine) printError(`\r${ERASE_REST}`);
    this.hasLiveLine = false;
  }
}

function paintFor(stream: Stream): Paint {
  return terminalOf(stream)?.hasColors() ? coloured : plain;
}
