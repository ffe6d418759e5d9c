// The worker: it calls the library, and words the results as a report page does.

import { instance, type Viz } from "@viz-js/viz";
import { Analysis } from "../../editor/analysis.js";
import { completionsAt } from "../../editor/completion.js";
import type { Texts } from "../../editor/places.js";
import {
  InputError,
  loadModel,
  outline,
  stats,
  type CheckResult,
  type Diagnostic,
  type Model,
  type Progress,
} from "../../index.js";
import { LAYOUT } from "../../report/graphs/drawing.js";
import type { PageData } from "../../report/page/data.js";
import { resultsPage, statsPage } from "../../report/page/page-data.js";
import { summaryOf, type Shown } from "../../report/summary.js";
import { modelFileOf, type Draft } from "../draft.js";
import type { Message, Reply, Request } from "../protocol.js";
import { checkDraft, parametersOf } from "./checking.js";
import { PropertyBox } from "./property-box.js";
import { simulated } from "./simulation.js";
import { forThePage } from "./wording.js";

/** So that the results before it do not pass for all. */
const STOPPED: Shown = {
  trace: null,
  summary: {
    ...{ verdict: "stopped", tone: "doubtful", subject: "the rest of the check" },
    ...{ reasons: [], cautions: [], facts: [], advice: [] },
  },
};

let graphviz: Promise<Viz> | undefined;
let latest: { key: string; model: Model | InputError } | undefined;
/** The last without errors, from which completion knows the names that an error hides. */
let lastWhole: Analysis | undefined;
/** The simulator draws the same processes after each step. */
const drawings = new Map<string, string>();

const send = (message: Message): void => postMessage(message);

async function draw(dot: string): Promise<string> {
  const svg = drawings.get(dot) ?? (await (graphviz ??= instance())).renderString(dot, LAYOUT);
  drawings.set(dot, svg);
  return svg;
}

function modelOf(draft: Draft): Model | InputError {
  const key = JSON.stringify([draft.model, draft.ending, draft.parameters]);
  try {
    if (latest?.key !== key)
      latest = {
        key,
        model: loadModel(draft.model, {
          file: modelFileOf(draft),
          parameters: parametersOf(draft),
        }),
      };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    latest = { key, model: error };
  }
  return latest.model;
}

function analysed(request: Request, box: PropertyBox): Reply {
  const { draft } = request;
  const texts: Texts = {
    model: { file: modelFileOf(draft), text: draft.model },
    properties: box.file,
    options: { parameters: parametersOf(draft) },
  };
  const analysis = new Analysis(texts);
  const { errors, warnings, index } = analysis;
  if (errors.length === 0) lastWhole = analysis;
  if (!("place" in request)) return { errors, warnings, propertyFile: box.file.text };
  const place = box.inFile(request.place);
  if (request.kind === "complete")
    return { completions: completionsAt(texts, place, (lastWhole ?? analysis).index()) };
  const [symbol] = index().at(place)?.symbols ?? [];
  return {
    symbol: symbol && {
      descriptions: symbol.descriptions,
      declaration: box.asWritten(symbol.name),
    },
  };
}

async function run(request: Request, model: Model, box: PropertyBox): Promise<Reply> {
  const onProgress = (progress: Progress): void => send({ progress });
  const pageOf = (results: readonly Shown[], warnings?: readonly Diagnostic[]): Promise<PageData> =>
    resultsPage([{ model: outline(model), results, warnings: warnings?.map(reworded) }], draw);
  if (request.kind === "simulate") {
    const { shown, ...choices } = simulated(model, request.walk, box.file);
    return { ...choices, page: await pageOf([shown]) };
  }
  if (request.kind === "stats") {
    const report = await stats(model, { onProgress, details: outline(model).processes.length > 0 });
    return { page: statsPage([outline(model)], [report]) };
  }
  if (request.kind === "stopped")
    return {
      warnings: model.warnings,
      page: await pageOf([...request.results.map(shownOf), STOPPED], model.warnings),
    };
  const onResult = (result: CheckResult): void => send({ result });
  const { results, warnings } = await checkDraft(request.draft, model, box, {
    onProgress,
    onResult,
  });
  return { warnings, page: await pageOf(results.map(shownOf), warnings) };
}

function shownOf(result: CheckResult): Shown {
  const summary = summaryOf(result);
  const [reasons, facts, advice] = [summary.reasons, summary.facts, summary.advice].map((lines) =>
    lines.map(forThePage),
  );
  return { ...result, summary: { ...summary, reasons, facts, advice } };
}

function reworded(diagnostic: Diagnostic): Diagnostic {
  return { ...diagnostic, message: forThePage(diagnostic.message) };
}

async function replyTo(request: Request): Promise<Reply> {
  let box: PropertyBox | undefined;
  let reply: Reply;
  try {
    const model = modelOf(request.draft);
    box = new PropertyBox(
      request.draft.properties,
      model instanceof InputError ? undefined : model,
    );
    if (request.kind === "read" || "place" in request) reply = analysed(request, box);
    else
      reply =
        model instanceof InputError ? { errors: model.errors } : await run(request, model, box);
  } catch (error) {
    reply = {
      errors:
        error instanceof InputError
          ? error.errors
          : [{ message: `a defect in dve-check: ${String(error)}` }],
    };
  }
  const [errors, warnings] = [reply.errors, reply.warnings].map((all) =>
    all?.map((each) => reworded(box?.asWritten(each) ?? each)),
  );
  return { ...reply, errors, warnings };
}

let queue = Promise.resolve();
addEventListener("message", ({ data }: MessageEvent<Request>) => {
  queue = queue.then(async () => send({ reply: await replyTo(data) }));
});
