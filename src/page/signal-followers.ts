// The cards below a table of signals, which shows all values itself.

import type { PageData, PageTrace, ResultTab } from "../report/page/data.js";
import { counted } from "../report/style.js";
import { loopText } from "../report/trace-text.js";
import { card, html, message } from "./dom.js";
import { linesOf, redrawn, type Follower } from "./inspector.js";
import { SourceText } from "./source-text.js";
import type { Timeline } from "./timeline.js";
import type { Host } from "./view.js";

export function followersOfSignals(
  timeline: Timeline,
  tab: ResultTab,
  data: PageData,
  host: Host,
): Follower[] {
  const { failure, trace } = timeline;
  const step = redrawn("Step", "wide.step", (column) => {
    const { call } = timeline.stepAt(column) ?? {};
    return [
      ...(failure
        ? [html("p.move.failure", {}, `In state ${timeline.end}: `, message(failure.text))]
        : []),
      ...(trace.growth ? [html("p.move", {}, `The loop ends ${loopText(trace)}.`)] : []),
      ...(call === undefined ? [] : [callOf(trace, call)]),
    ];
  });
  return [
    ...((failure ?? trace.growth ?? trace.calls) ? [step] : []),
    ...(host.onLines ? [] : [sourceFollower(timeline, tab, new SourceText(data.sources[0]))]),
  ];
}

/** A step that has no lines of its own leaves the property's marked. */
function sourceFollower(timeline: Timeline, { line }: ResultTab, text: SourceText): Follower {
  const source = text.whole();
  const show = (column: number): void => {
    const own = linesOf(timeline, column);
    const marked = (own.length > 0 ? own : line ? [line] : []).flatMap(
      (each) => source.children[each - 1] ?? [],
    );
    for (const each of source.querySelectorAll(".current, .failing"))
      each.classList.remove("current", "failing");
    for (const each of marked)
      each.classList.add(timeline.isFailure(column) ? "failing" : "current");
    if (marked.length > 0)
      source.scrollTop = (marked[0] as HTMLElement).offsetTop - source.clientHeight / 3;
  };
  return { element: card("Model", "wide.whole", source), show };
}

/** The calls inside it are made only when it is opened, since they may be billions. */
function callOf(trace: PageTrace, number: number): HTMLElement {
  const { rule, calls, length } = (trace.calls ?? [])[number - 1];
  const text = `${rule.text} (line ${rule.line}), ${counted(length, "step")}`;
  if (calls.length === 0) return html("p.call", {}, text);
  const element = html("details.call", {}, html("summary", {}, text));
  element.addEventListener(
    "toggle",
    () => element.append(...calls.map((each) => callOf(trace, each))),
    { once: true },
  );
  return element;
}
