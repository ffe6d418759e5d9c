import type { PageData, Tab } from "../report/page/data.js";
import { comparisonView } from "./comparison-view.js";
import { html } from "./dom.js";
import { resultView } from "./result-view.js";
import { SourceText } from "./source-text.js";
import { statsView } from "./stats-view.js";
import type { Host, View } from "./view.js";

/** The tabs of a report, of which one is shown. They are numbered from 1. */
export class Tabs {
  readonly elements: readonly HTMLElement[];
  private readonly main = html("main");
  private readonly links: readonly HTMLElement[];
  private shown: { tab: Tab; view: View } | undefined;

  /** With `hasAddresses`, a link changes the address, and the page must follow that. */
  constructor(
    private readonly data: PageData,
    private readonly host: Pick<Host, "onLines"> & { readonly hasAddresses?: boolean },
  ) {
    this.links = data.tabs.map((tab, i) => {
      const link = html("a", { href: `#${i + 1}` }, labelOf(tab));
      if (!host.hasAddresses)
        link.addEventListener("click", (event) => (event.preventDefault(), this.show(i + 1)));
      return link;
    });
    this.elements = [
      ...(this.links.length > 1 ? [html("nav", { "aria-label": "Results" }, this.links)] : []),
      this.main,
    ];
  }

  /** By default the first with a trace, at its failure. The elements must be in the document. */
  show(number: number = 0, step?: number): void {
    const { tabs } = this.data;
    const tab =
      (tabs[number - 1] as Tab | undefined) ??
      tabs.find((each) => each.kind === "result" && each.trace) ??
      tabs[0];
    if (this.shown?.tab !== tab) {
      this.host.onLines?.([], false);
      this.shown = { tab, view: this.viewOf(tab) };
      this.main.replaceChildren(this.shown.view.element);
      this.links.forEach((link, i) => link.setAttribute("aria-current", `${tabs[i] === tab}`));
      const link = this.links[tabs.indexOf(tab)];
      link.parentElement?.scrollTo(
        link.offsetLeft - link.parentElement.offsetLeft - link.offsetWidth / 4,
        0,
      );
    }
    this.shown.view.showStep?.(step);
  }

  onKey(event: KeyboardEvent): void {
    this.shown?.view.onKey?.(event);
  }

  private viewOf(tab: Tab): View {
    const { data, host } = this;
    const linkTo = (step: number): string => `#${data.tabs.indexOf(tab) + 1}/${step}`;
    if (tab.kind === "result")
      return resultView(tab, data, { ...host, linkTo: host.hasAddresses ? linkTo : undefined });
    return {
      element:
        tab.kind === "stats"
          ? statsView(tab, new SourceText(data.sources[tab.source]))
          : comparisonView(tab),
    };
  }
}

function labelOf(tab: Tab): (HTMLElement | string)[] {
  if (tab.kind !== "result") return [tab.name];
  const { tone, verdict, subject } = tab.summary;
  return [
    html(`span.dot.${tone}`, { role: "img", "aria-label": verdict }),
    tone === "neutral" ? verdict : subject,
  ];
}
