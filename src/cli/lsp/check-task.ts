// One check, as a worker makes it.

import type { Text } from "../../editor/places.js";
import { check, InputError, loadModel, outline, type Property } from "../../index.js";
import { pageDocument } from "../../report/page/document.js";
import { resultsPage } from "../../report/page/page-data.js";
import { summaryOf } from "../../report/summary.js";
import { svgOf } from "../io/graphviz.js";
import { pageAsset } from "../io/package-files.js";

export interface CheckTask {
  readonly model: Text;
  readonly property?: Property;
}

export interface CheckAnswer {
  /** The verdict with its cautions, or why there is none. */
  readonly text: string;
  readonly isGood: boolean;
  readonly page?: string;
}

export async function runCheck({
  model: { file, text },
  property,
}: CheckTask): Promise<CheckAnswer> {
  try {
    const model = loadModel(text, { file });
    const options = { engine: "auto", showAutomaton: true } as const;
    const {
      results: [result],
      warnings,
    } = await check(model, property ? [property] : [], options);
    const summary = summaryOf(result);
    const results = [{ ...result, summary }];
    // The editor shows those of the model already.
    const own = warnings.filter((each) => !model.warnings.includes(each));
    const data = await resultsPage([{ model: outline(model), results, warnings: own }], svgOf);
    const [script, style] = ["page.js", "page.css"].map(pageAsset);
    const { verdict, subject, cautions, facts, tone } = summary;
    return {
      text: [`${verdict}: ${subject}`, ...cautions, ...(data.warnings ?? []), facts[0]].join(" · "),
      isGood: tone === "good",
      page: pageDocument(data, { script, style }),
    };
  } catch (error) {
    if (error instanceof InputError)
      return { text: `not checked: ${error.message}`, isGood: false };
    throw error;
  }
}
