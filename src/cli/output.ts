import type { Diagnostic } from "../index.js";
import { diagnosticText } from "../report/diagnostics-text.js";
import { coloured, plain, type Paint } from "../report/style.js";

/** Where a command's results go: text for people, or one JSON document. */
export class Output {
  private readonly warned = new Set<Diagnostic>();

  constructor(readonly isJson: boolean) {}

  warn(warnings: readonly Diagnostic[]): void {
    for (const warning of warnings.filter((each) => !this.warned.has(each))) {
      this.warned.add(warning);
      process.stderr.write(diagnosticText("warning", warning, paintFor(process.stderr)));
    }
  }

  /** Shown unless JSON was asked for. */
  text(render: (paint: Paint) => string): void {
    if (!this.isJson) process.stdout.write(render(paintFor(process.stdout)));
  }

  /** Ends a command. */
  document(report: { readonly warnings: readonly Diagnostic[] }): void {
    this.warn(report.warnings);
    if (this.isJson) process.stdout.write(`${JSON.stringify(report)}\n`);
  }

  refuse(errors: readonly Diagnostic[]): void {
    for (const error of errors)
      process.stderr.write(diagnosticText("error", error, paintFor(process.stderr)));
    const refusal = { format: 1, warnings: [...this.warned], errors };
    this.document(refusal);
  }
}

function paintFor(stream: NodeJS.WriteStream): Paint {
  return stream.isTTY && stream.hasColors() ? coloured : plain;
}
