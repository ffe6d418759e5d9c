// The script of a report page. The address names what is shown: `#2` is the second tab, and
// `#2/15` the fifteenth step of its trace.

import type { PageData, Tab } from "../report/page/data.js";
import { comparisonView } from "./comparison-view.js";
import { html } from "./dom.js";
import { resultView } from "./result-view.js";
import { statsView } from "./stats-view.js";
import type { View } from "./view.js";

const data = JSON.parse(document.getElementById("data")?.textContent ?? "") as PageData;
const main = html("main");
const links = data.tabs.map((tab, i) => html("a", { href: `#${i + 1}` }, labelOf(tab)));
let shown: { tab: number; view: View } | undefined;

function labelOf(tab: Tab): (HTMLElement | string)[] {
  if (tab.kind !== "result") return [tab.name];
  const { tone, verdict, subject } = tab.summary;
  return [
    html(`span.dot.${tone}`, { role: "img", "aria-label": verdict }),
    tone === "neutral" ? verdict : subject,
  ];
}

function viewOf(tab: Tab, number: number): View {
  if (tab.kind === "result") return resultView(tab, data, (step) => `#${number}/${step}`);
  return {
    element: tab.kind === "stats" ? statsView(tab, data.sources[tab.source]) : comparisonView(tab),
  };
}

function followAddress(): void {
  const [number, step] = location.hash
    .slice(1)
    .split("/")
    .map((part) => Number.parseInt(part) || 0);
  const firstWithTrace = data.tabs.findIndex((each) => each.kind === "result" && each.trace);
  const tab = number >= 1 && number <= data.tabs.length ? number - 1 : Math.max(0, firstWithTrace);
  if (shown?.tab !== tab) {
    shown = { tab, view: viewOf(data.tabs[tab], tab + 1) };
    main.replaceChildren(shown.view.element);
    links.forEach((link, i) => link.setAttribute("aria-current", `${i === tab}`));
  }
  shown.view.showStep?.(step ?? 0);
}

function themeButton(): HTMLElement {
  const button = html(
    "button",
    { type: "button", title: "Switch between light and dark" },
    "◐ Theme",
  );
  button.addEventListener("click", () => {
    const { dataset } = document.documentElement;
    const isDark = dataset.theme
      ? dataset.theme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    dataset.theme = isDark ? "light" : "dark";
  });
  return button;
}

document.body.append(
  html(
    "header",
    {},
    html("span.brand", {}, "dve-check"),
    html("span.file", {}, data.title),
    themeButton(),
  ),
  ...(links.length > 1 ? [html("nav", { "aria-label": "Results" }, links)] : []),
  main,
);
addEventListener("hashchange", followAddress);
addEventListener("keydown", (event) => shown?.view.onKey?.(event));
followAddress();
