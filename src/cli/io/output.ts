import { InputError, type Diagnostic, type Progress } from "../../index.js";
import { diagnosticText } from "../../report/diagnostics-text.js";
import { jsonPieces } from "../../report/json.js";
import { progressText } from "../../report/search-text.js";
import { coloured, plain, type Paint } from "../../report/style.js";
import type { OutputFile } from "./output-file.js";
import { print, printError, STDERR, STDOUT, terminalOf, type Stream } from "./streams.js";

const MOST_WARNINGS_OF_A_KIND = 5;
const MOST_STEPS_ON_A_TERMINAL = 80;
const MOST_STEPS_IN_A_FILE = 10_000;
const QUIET_SECONDS = 0.5;
const ERASE_REST = "\u001b[K";

/** Where a command's results go: text for people, or one JSON document. */
export class Output {
  /** By place and message, since the models of one range repeat their warnings. */
  private readonly warned = new Map<string, Diagnostic>();
  private silenced: readonly string[] = [];
  /** The kinds of warning that are errors. */
  private refused: readonly string[] = [];
  private hasLiveLine = false;
  /** With `-o`: the file, and what it is to hold. */
  private redirection:
    { readonly file: OutputFile; readonly texts: Iterable<string>[] } | undefined;
  /** What could not be written besides the result. */
  private readonly failures: Diagnostic[] = [];
  private hasDocument = false;

  constructor(readonly isJson: boolean) {}

  redirectTo(file: OutputFile): void {
    this.redirection = { file, texts: [] };
  }

  /** Of a longer trace, the text leaves out the middle. */
  get mostStepsShown(): number {
    return !this.redirection && terminalOf(STDOUT)
      ? MOST_STEPS_ON_A_TERMINAL
      : MOST_STEPS_IN_A_FILE;
  }

  /** On a terminal, one line that is overwritten as the search goes on. */
  progress(progress: Progress): void {
    const terminal = progress.seconds >= QUIET_SECONDS && terminalOf(STDERR);
    if (!terminal) return;
    printError(`\r${progressText(progress).slice(0, (terminal.columns || 80) - 1)}${ERASE_REST}`);
    this.hasLiveLine = true;
  }

  /** Some kinds of warning are left out. Of the others, some are errors. */
  treatWarnings(silenced: readonly string[], refused: readonly string[]): void {
    this.silenced = silenced;
    this.refused = refused.filter((code) => !silenced.includes(code));
  }

  unsilenced(warnings: readonly Diagnostic[]): Diagnostic[] {
    return warnings.filter(({ code = "" }) => !this.silenced.includes(code));
  }

  /** Shows the first few of each kind that are new. Throws if some are errors. */
  warn(warnings: readonly Diagnostic[]): void {
    const errors = warnings.filter(({ code = "" }) => this.refused.includes(code));
    if (errors.length > 0) throw new InputError(errors);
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
    if (!this.isJson) this.write([render(this.paint)]);
  }

  /** Writes a file beside the result. If that fails the result is still given, and then the error. */
  async attempt(write: () => Promise<unknown>): Promise<void> {
    try {
      await write();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const each of error.errors) this.failures.push(each);
    }
  }

  /** Ends a command's output. */
  document<Report extends { readonly warnings: readonly Diagnostic[] }>(report: Report): void {
    this.warn(report.warnings);
    if (!this.isJson || this.hasDocument) return;
    const failures = this.failures.length > 0 && { errors: this.failures };
    const pieces = jsonPieces({ ...report, ...failures, warnings: [...this.warned.values()] });
    this.hasDocument = !this.redirection;
    this.write(pieces);
  }

  /** Throws if anything could not be written. */
  async close(): Promise<void> {
    await this.redirection?.file.write(chained(this.redirection.texts));
    if (this.failures.length > 0) throw new InputError(this.failures);
  }

  /** Of one part of the work, after which the rest goes on. */
  showErrors(errors: readonly Diagnostic[]): void {
    this.eraseLiveLine();
    for (const error of errors) printError(diagnosticText("error", error, paintFor(STDERR)));
  }

  /** A file of `-o` stays as it was. */
  refuse(errors: readonly Diagnostic[]): void {
    this.redirection = undefined;
    this.showErrors(errors);
    try {
      this.document({ format: 1, warnings: [], errors });
    } catch {
      // The errors have been shown, and the exit code is theirs.
    }
  }

  private write(pieces: Iterable<string>): void {
    if (this.redirection) this.redirection.texts.push(pieces);
    else for (const piece of pieces) print(piece);
  }

  private eraseLiveLine(): void {
    if (this.hasLiveLine) printError(`\r${ERASE_REST}`);
    this.hasLiveLine = false;
  }
}

function* chained(texts: readonly Iterable<string>[]): Iterable<string> {
  for (const pieces of texts) yield* pieces;
}

function paintFor(stream: Stream): Paint {
  return terminalOf(stream)?.hasColors() ? coloured : plain;
}
