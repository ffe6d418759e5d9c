import type { PageData, Tab } from "../report/page/data.js";
import { plain } from "../report/style.js";
import { traceLines } from "../report/trace-text.js";
import { comparisonView } from "./comparison-view.js";
import { html, message } from "./dom.js";
import { resultView, summaryView } from "./result-view.js";
import { SourceText } from "./source-text.js";
import { statsView } from "./stats-view.js";
import { wholeTraceOf } from "./timeline.js";
import type { Host, View } from "./view.js";

/** What a reader must not overlook comes first. */
const TONES = ["bad", "doubtful", "good", "neutral"];

/** The tabs of a report, of which one is shown. They are numbered from 1. */
export class Tabs {
  readonly elements: readonly HTMLElement[];
  private readonly main = html("main");
  private readonly links: readonly HTMLElement[];
  private shown: { tab: Tab; view: View } | undefined;

  constructor(
    private readonly data: PageData,
    private readonly host: Host,
  ) {
    this.links = data.tabs.map((tab, i) => {
      const link = html("a", { href: `#${i + 1}` }, labelOf(tab));
      link.title = link.textContent;
      link.addEventListener("click", (event) => {
        event.preventDefault();
        if (host.hasAddresses) history.pushState(null, "", `#${i + 1}`);
        this.show(i + 1);
      });
      return link;
    });
    this.elements = [
      ...(this.links.length > 1
        ? [html("nav", { "aria-label": "Results" }, tallyOf(data), this.links)]
        : []),
      ...warningsOf(data),
      this.main,
    ];
  }

  /** By default the worst result, at its failure. The elements must be in the document. */
  show(number: number = 0, step?: number): void {
    const { tabs } = this.data;
    const rankOf = (tab: Tab): number =>
      tab.kind === "result" ? TONES.indexOf(tab.summary.tone) + (tab.trace ? 0 : 0.5) : 0;
    const tab =
      (tabs[number - 1] as Tab | undefined) ?? tabs.toSorted((a, b) => rankOf(a) - rankOf(b))[0];
    if (this.shown?.tab !== tab) {
      this.host.onLines?.([], false);
      this.shown = { tab, view: this.viewOf(tab) };
      this.main.replaceChildren(this.shown.view.element);
      this.links.forEach((link, i) => link.setAttribute("aria-current", `${tabs[i] === tab}`));
      const link = this.links[tabs.indexOf(tab)];
      link.parentElement?.scrollTo(0, link.offsetTop - link.offsetHeight);
    }
    this.shown.view.showStep?.(step);
  }

  onKey(event: KeyboardEvent): void {
    this.shown?.view.onKey?.(event);
  }

  /** All tabs, one after the other. A trace is listed as in a terminal, since a chart has only the rows in sight. */
  forPaper(): HTMLElement {
    const { data } = this;
    const sections = data.tabs.map((tab) =>
      tab.kind === "result"
        ? html(
            "div.document",
            {},
            summaryView(tab.summary),
            tab.trace && html("h2", {}, tab.summary.heading),
            tab.trace && html("pre", {}, traceLines(wholeTraceOf(tab.trace), plain).join("\n")),
          )
        : this.viewOf(tab).element,
    );
    return html(
      "div.paper",
      {},
      html("h1", {}, data.title),
      tallyOf(data),
      warningsOf(data),
      sections,
    );
  }

  private viewOf(tab: Tab): View {
    const { data, host } = this;
    if (tab.kind === "result") return resultView(tab, data, host);
    return {
      element:
        tab.kind === "stats"
          ? statsView(tab, new SourceText(data.sources[tab.source]))
          : comparisonView(tab),
    };
  }
}

/** Prints the tabs in place of the page. */
export function printing(tabsNow: () => Tabs | undefined): void {
  addEventListener("beforeprint", () => {
    const paper = tabsNow()?.forPaper();
    if (!paper) return;
    document.body.append(paper);
    addEventListener("afterprint", () => paper.remove(), { once: true });
  });
}

/** How many results have each verdict. */
function tallyOf({ tabs }: PageData): HTMLElement | false {
  const summaries = tabs
    .flatMap((tab) => (tab.kind === "result" && tab.summary.tone !== "neutral" ? tab.summary : []))
    .sort((a, b) => TONES.indexOf(a.tone) - TONES.indexOf(b.tone));
  const counts = [...new Map(summaries.map(({ verdict, tone }) => [verdict, tone]))].map(
    ([verdict, tone]) =>
      html(
        `b.${tone}`,
        {},
        `${verdict}: ${summaries.filter((each) => each.verdict === verdict).length}`,
      ),
  );
  return summaries.length > 1 && html("span.tally", {}, counts);
}

function warningsOf({ warnings = [] }: PageData): HTMLElement[] {
  const lines = warnings.map((each) => html("p.caution", {}, "warning: ", message(each)));
  return lines.length > 0 ? [html("div.warnings", {}, lines)] : [];
}

function labelOf(tab: Tab): (HTMLElement | string)[] {
  if (tab.kind !== "result") return [tab.name];
  const { tone, verdict, subject } = tab.summary;
  return [
    html(`span.dot.${tone}`, { role: "img", "aria-label": verdict }),
    tab.parameters ? `${tab.parameters}: ` : "",
    tone === "neutral" ? verdict : subject,
  ];
}
