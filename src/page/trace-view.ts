// A trace with its controls. One row is selected, and everything else follows it.

import type { PageData, PageTrace, ResultTab } from "../report/page/data.js";
import { grouped } from "../report/style.js";
import { button, card, html, select, textField } from "./dom.js";
import { followersOf, linesOf } from "./inspector.js";
import { filtersOf, Listing } from "./listing.js";
import { SequenceChart } from "./sequence-chart.js";
import { followersOfSignals } from "./signal-followers.js";
import { SignalTable } from "./signal-table.js";
import { splitter } from "./splitter.js";
import { Timeline } from "./timeline.js";
import type { Host, View } from "./view.js";

const PAGE = 20;
const LONGEST_UNFOLDED = 40;
/** Browsers complain of an address that changes with every repeat of a held key. */
const ADDRESS_DELAY = 80;

/** In pixels. If the chart leaves less, the cards go below it. */
const LEAST_SIDE = 340;

export function traceView(
  tab: ResultTab,
  trace: PageTrace,
  data: PageData,
  summary: HTMLElement,
  host: Host,
): View {
  const { hasAddresses, onLines, simulateFrom } = host;
  const number = data.tabs.indexOf(tab);
  const linkTo = hasAddresses ? (step: number) => `#${number + 1}/${step}` : undefined;
  const timeline = new Timeline(trace, tab.summary.failure);
  const { last, end } = timeline;
  const listing = new Listing(timeline);
  const processes = data.diagrams[tab.instance].map(({ process }) => process);
  const chart = timeline.isTable
    ? new SignalTable(timeline, listing, go)
    : new SequenceChart(timeline, listing, go, processes);
  const followers = (timeline.isTable ? followersOfSignals : followersOf)(
    timeline,
    tab,
    data,
    host,
    go,
  );
  const filters = filtersOf(timeline);
  const filter = select(
    "Steps to list",
    filters.map(({ label }, i) => [`${i}`, label]),
  );
  const folding = html("input", {
    type: "checkbox",
    checked: last > LONGEST_UNFOLDED,
  }) as HTMLInputElement;
  const search = textField("Find a step", "Find a move or a change", { type: "search" });
  const matches = html("output.faint");
  const slider = html("input", {
    type: "range",
    min: 0,
    max: end,
    "aria-label": "Step",
  }) as HTMLInputElement;
  const position = html(linkTo ? "a.position" : "span.position", {
    title: linkTo && "A link to this step",
  });
  let current = 0;
  let pendingAddress: number | undefined;

  function arrange(): void {
    listing.arrange(filters[Number(filter.value)], folding.checked);
    chart.redraw();
  }

  function showStep(row: number = timeline.focus): void {
    clearTimeout(pendingAddress);
    fit();
    current = Math.max(0, Math.min(end, row));
    if (!listing.has(current)) {
      filter.value = "0";
      arrange();
    }
    if (listing.unfold(current)) chart.redraw();
    slider.value = `${current}`;
    position.textContent =
      current > last
        ? `after step ${grouped(last)}`
        : `step ${grouped(current)} of ${grouped(last)}`;
    if (linkTo) position.setAttribute("href", linkTo(current));
    chart.select(current);
    for (const { show } of followers) show(current);
    onLines?.(linesOf(timeline, current), timeline.isFailure(current));
  }

  function go(row: number): void {
    showStep(row);
    if (linkTo)
      pendingAddress = window.setTimeout(
        () => element.isConnected && history.replaceState(null, "", linkTo(current)),
        ADDRESS_DELAY,
      );
  }

  /** The next match from a row on, in a direction; the search wraps round. */
  function find(from: number, isForward: boolean): void {
    const rows = search.value.trim() ? listing.matching(search.value) : undefined;
    const found = isForward
      ? (rows?.find((row) => row >= from) ?? rows?.at(0))
      : (rows?.findLast((row) => row <= from) ?? rows?.at(-1));
    matches.textContent = !rows
      ? ""
      : found === undefined
        ? "no match"
        : `${grouped(rows.indexOf(found) + 1)} of ${grouped(rows.length)}`;
    if (found !== undefined) go(found);
  }

  for (const control of [filter, folding])
    control.addEventListener("change", () => {
      arrange();
      go(listing.entries.findLast(({ row, fold }) => !fold && row <= current)?.row ?? 0);
    });
  slider.addEventListener("input", () => go(Number(slider.value)));
  search.addEventListener("change", () => search.value === "" && find(0, true));
  search.addEventListener(
    "keydown",
    ({ key, shiftKey }) => key === "Enter" && find(current + (shiftKey ? -1 : 1), !shiftKey),
  );

  const moves = {
    first: () => 0,
    previous: () => listing.beside(current, -1),
    // The last step of a loop is followed by its first.
    next: () =>
      current === end ? (trace.loop === null ? end : trace.loop + 1) : listing.beside(current, 1),
    last: () => end,
  };
  const keys = new Map<string, () => number>([
    ["ArrowLeft", moves.previous],
    ["ArrowUp", moves.previous],
    ["ArrowRight", moves.next],
    ["ArrowDown", moves.next],
    ["Home", moves.first],
    ["End", moves.last],
    ["PageUp", () => listing.beside(current, -PAGE)],
    ["PageDown", () => listing.beside(current, PAGE)],
  ]);
  const side = html(
    "div.side",
    { tabindex: 0, role: "region", "aria-label": "The selected step" },
    followers.map((each) => each.element),
  );

  function onKey(event: KeyboardEvent): void {
    const move = keys.get(event.key);
    const isScrollingSide = event.target === side && !/Left|Right/.test(event.key);
    const isForControl = (event.target as Element).closest(
      "input:not([type=checkbox]), select, [contenteditable]",
    );
    if (!move || isForControl || isScrollingSide || event.altKey || event.ctrlKey || event.metaKey)
      return;
    event.preventDefault();
    go(move());
  }

  const stepping = Object.entries({ first: "«", previous: "‹", next: "›", last: "»" }).map(
    ([name, sign]) =>
      button(sign, () => go(moves[name as keyof typeof moves]()), {
        "aria-label": `${name} step`,
        title: `${name} step`,
      }),
  );
  const element = html(
    timeline.isTable ? "div.workbench.of-signals" : "div.workbench",
    {},
    summary,
    card(
      tab.summary.heading ?? "",
      "steps",
      html(
        "div.controls",
        {},
        stepping,
        slider,
        position,
        simulateFrom &&
          button("Simulate from here", () => simulateFrom(number, Math.min(current, last))),
      ),
      html(
        "div.controls.finding",
        {},
        search,
        matches,
        filter,
        html("label", {}, folding, " Fold repeats"),
      ),
      chart.element,
    ),
    followers.length > 0 && [splitter("Width of the chart"), side],
  );
  element.style.setProperty("--chart", `${Math.min(chart.leastWidth, screen.width)}px`);
  const fit = (): unknown =>
    element.classList.toggle("stacked", element.clientWidth < chart.leastWidth + LEAST_SIDE);
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(element);
  arrange();
  return { element, showStep, onKey };
}
