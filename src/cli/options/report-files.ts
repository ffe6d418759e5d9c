// The options that write a result to a file, besides printing it.

import type { InferredOptionTypes, Options } from "yargs";
import { type Model, outline, type Trace } from "../../index.js";
import { itfOf } from "../../report/itf.js";
import { junitOf, type Suite } from "../../report/junit.js";
import type { PageData } from "../../report/page/data.js";
import { pageDocument } from "../../report/page/document.js";
import { resultsPage, type Run } from "../../report/page/page-data.js";
import { STANDARD_STREAM } from "../io/files.js";
import { svgOf } from "../io/graphviz.js";
import { OutputFile } from "../io/output-file.js";
import type { Output } from "../io/output.js";
import { pageAsset } from "../io/package-files.js";
import { path, usageError } from "./kinds.js";

export const PAGE_OPTION = { html: path("html", "Also write a report page") } satisfies Record<
  string,
  Options
>;

export const TRACE_FILE_OPTIONS = {
  ...PAGE_OPTION,
  itf: path("itf", "Also write each trace as ITF, for Quint and Apalache"),
} satisfies Record<string, Options>;

export const JUNIT_OPTION = {
  junit: path("junit", "Also write the results as JUnit's XML"),
} satisfies Record<string, Options>;

export class ReportFiles {
  readonly page: OutputFile | undefined;
  private readonly itf: OutputFile | undefined;
  private readonly junit: OutputFile | undefined;

  constructor(
    {
      html,
      itf,
      junit,
    }: Partial<InferredOptionTypes<typeof TRACE_FILE_OPTIONS & typeof JUNIT_OPTION>>,
    private readonly output: Output,
  ) {
    if ([html, itf].includes(STANDARD_STREAM))
      usageError("--html and --itf need a file, since standard output has the result");
    if (junit === STANDARD_STREAM)
      usageError("--junit needs a file, since standard output has the result");
    [this.page, this.itf, this.junit] = [html, itf, junit].map((name) =>
      name === undefined ? undefined : new OutputFile(name),
    );
  }

  async writePage(data: () => PageData | Promise<PageData>): Promise<void> {
    const { page } = this;
    if (!page) return;
    const [script, style] = ["page.js", "page.css"].map(pageAsset);
    await this.output.attempt(async () =>
      page.write([pageDocument(await data(), { script, style })]),
    );
  }

  async writeJunit(suites: readonly Suite[]): Promise<void> {
    const { junit } = this;
    if (junit) await this.output.attempt(() => junit.write([junitOf(suites)]));
  }

  async writeResults(runs: readonly (Omit<Run, "model"> & { model: Model })[]): Promise<void> {
    await this.writePage(() =>
      resultsPage(
        runs.map(({ model, results, warnings = model.warnings }) => ({
          model: outline(model),
          results,
          warnings: this.output.unsilenced(warnings),
        })),
        svgOf,
      ),
    );
    await this.writeTraces(
      runs.flatMap(({ model: { file: source }, results }) =>
        results.flatMap(({ trace, summary }) =>
          trace ? { trace, source, description: `${summary.verdict}: ${summary.subject}` } : [],
        ),
      ),
    );
  }

  async writeTraces(
    traces: readonly { trace: Trace; source: string; description: string }[],
  ): Promise<void> {
    const { itf, output } = this;
    if (!itf) return;
    const texts = traces.map(({ trace, source, description }) => itfOf(trace, source, description));
    if (texts.length === 0) output.remark("there is no trace, so --itf has written nothing");
    for (const [i, text] of texts.entries())
      await output.attempt(() =>
        (i === 0
          ? itf
          : new OutputFile(itf.name.replace(/(\.itf)?(\.json)?$/, `.${i + 1}$&`))
        ).write([text]),
      );
  }
}
