import type { PageData, PageTrace, ResultTab } from "../report/page/data.js";
import { grouped } from "../report/style.js";
import type { Summary } from "../report/summary.js";
import { card, html } from "./dom.js";
import { automatonCard, followersOf } from "./inspector.js";
import { SequenceChart } from "./sequence-chart.js";
import { SignalTable } from "./signal-table.js";
import { sourceLine } from "./source-line.js";
import { Timeline } from "./timeline.js";
import type { View } from "./view.js";

const PAGE = 20;
/** Browsers complain of an address that changes with every repeat of a held key. */
const ADDRESS_DELAY = 80;

export function resultView(tab: ResultTab, data: PageData, linkTo: (step: number) => string): View {
  const { summary, trace, automaton } = tab;
  if (trace) return traceView(tab, trace, data, linkTo);
  const [lines] = data.sources;
  const source = card(
    "Model",
    "",
    html(
      "div.source",
      {},
      lines.map((_, i) => sourceLine(lines, i + 1, "")),
    ),
  );
  return {
    element: html(
      "div.document",
      {},
      summaryOf(summary),
      automaton && automatonCard(automaton),
      source,
    ),
  };
}

function summaryOf({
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
    [...reasons, ...advice].map((line) => html("p", {}, line)),
    tree && html("pre", {}, tree.join("\n")),
    html("p.faint", {}, facts.join(" · ")),
  );
}

function traceView(
  tab: ResultTab,
  trace: PageTrace,
  data: PageData,
  linkTo: (step: number) => string,
): View {
  const timeline = new Timeline(trace);
  const { last } = timeline;
  const chart = trace.signals
    ? new SignalTable(timeline, go)
    : new SequenceChart(
        timeline,
        data.diagrams[tab.instance].map(({ process }) => process),
        go,
      );
  const followers = trace.signals ? [] : followersOf(timeline, tab, data);
  const slider = html("input", {
    type: "range",
    min: 0,
    max: last,
    "aria-label": "Step",
  }) as HTMLInputElement;
  const link = html("a.position", { title: "A link to this step" });
  let current = 0;
  let pendingAddress: number | undefined;

  function showStep(row: number): void {
    clearTimeout(pendingAddress);
    current = Math.max(0, Math.min(last, row));
    slider.value = `${current}`;
    link.textContent = `step ${grouped(current)} of ${grouped(last)}`;
    link.setAttribute("href", linkTo(current));
    chart.select(current);
    for (const { show } of followers) show(current);
  }

  function go(row: number): void {
    showStep(row);
    pendingAddress = window.setTimeout(
      () => element.isConnected && history.replaceState(null, "", linkTo(current)),
      ADDRESS_DELAY,
    );
  }

  const moves = {
    first: () => 0,
    previous: () => current - 1,
    next: () => timeline.after(current),
    last: () => last,
  };
  const button = (name: keyof typeof moves, sign: string): HTMLElement => {
    const made = html(
      "button",
      { type: "button", "aria-label": `${name} step`, title: `${name} step` },
      sign,
    );
    made.addEventListener("click", () => go(moves[name]()));
    return made;
  };
  slider.addEventListener("input", () => go(Number(slider.value)));

  const keys = new Map<string, () => number>([
    ["ArrowLeft", moves.previous],
    ["ArrowUp", moves.previous],
    ["ArrowRight", moves.next],
    ["ArrowDown", moves.next],
    ["Home", moves.first],
    ["End", moves.last],
    ["PageUp", () => current - PAGE],
    ["PageDown", () => current + PAGE],
  ]);
  const side = html(
    "div.side",
    { tabindex: 0, role: "region", "aria-label": "The selected step" },
    followers.map((each) => each.element),
  );

  function onKey(event: KeyboardEvent): void {
    const move = keys.get(event.key);
    const isScrollingSide = event.target === side && !/Left|Right/.test(event.key);
    if (
      !move ||
      event.target === slider ||
      isScrollingSide ||
      event.altKey ||
      event.ctrlKey ||
      event.metaKey
    )
      return;
    event.preventDefault();
    go(move());
  }

  const controls = html(
    "div.controls",
    {},
    button("first", "«"),
    button("previous", "‹"),
    button("next", "›"),
    button("last", "»"),
    slider,
    link,
  );
  const element = html(
    trace.signals ? "div.workbench.alone" : "div.workbench",
    {},
    summaryOf(tab.summary),
    card(tab.summary.heading ?? "", "steps", controls, chart.element),
    followers.length > 0 && side,
  );
  return { element, showStep, onKey };
}
