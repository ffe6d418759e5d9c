import type { PageData, ResultTab } from "../report/page/data.js";
import type { Summary } from "../report/summary.js";
import { card, html, message } from "./dom.js";
import { automatonCard } from "./inspector.js";
import { SourceText } from "./source-text.js";
import { traceView } from "./trace-view.js";
import type { Host, View } from "./view.js";

export function resultView(tab: ResultTab, data: PageData, host: Host): View {
  const { trace, automaton } = tab;
  const summary = summaryView(tab.summary);
  if (trace) return traceView(tab, trace, data, summary, host);
  const text = !host.onLines && card("Model", "", new SourceText(data.sources[0]).whole());
  return {
    element: html("div.document", {}, summary, automaton && automatonCard(automaton), text),
  };
}

export function summaryView({
  verdict,
  tone,
  subject,
  reasons,
  cautions,
  marked,
  facts,
  tree,
  advice,
}: Summary): HTMLElement {
  const parts = marked?.spans.flatMap(({ start, end }, i, spans) => [
    marked.text.slice(spans[i - 1]?.end ?? 0, start),
    html("mark", {}, marked.text.slice(start, end)),
  ]);
  return html(
    "section.summary",
    {},
    html("h1", {}, html(`span.badge.${tone}`, {}, verdict), " ", html("code", {}, subject)),
    cautions.map((line) => html("p.caution", {}, line)),
    marked && html("p", {}, html("code", {}, parts, marked.text.slice(marked.spans.at(-1)?.end))),
    [...reasons, ...advice].map((line) =>
      html(line.startsWith(" ") ? "p.detail" : "p", {}, message(line)),
    ),
    tree && html("pre", {}, tree.join("\n")),
    html("p.faint", {}, facts.join(" · ")),
  );
}
