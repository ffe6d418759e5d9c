// The simulator's controls. The run so far is shown as any other trace.

import { button, html, message, textField } from "../page/dom.js";
import { presentationOf } from "../report/presentation.js";
import type { Reply, Walk } from "./protocol.js";

export const START: Walk = { initially: "", path: [], only: "" };

/** `go` asks for another walk, which may be a new one. */
export function simulatorPanel(
  walk: Walk,
  { choices = [], hasMore, page }: Reply,
  go: (walk: Walk, isNew?: boolean) => void,
): HTMLElement {
  const { start, path, only } = walk;
  const take = (choice: number): void =>
    go({ ...walk, only: "", path: [...path, { only, choice }] });
  const possible = choices.flatMap(({ isFault }, i) => (isFault ? [] : i));
  const condition = (label: string, value: string, change: (text: string) => Walk): HTMLElement => {
    const input = textField(label, label, { value, name: label });
    input.addEventListener("change", () => go(change(input.value)));
    return input;
  };
  const back = (): void =>
    go(
      start && path.length === 0
        ? { ...START, start: { ...start, length: start.length - 1 } }
        : { ...walk, only: "", path: path.slice(0, -1) },
    );
  const control = (name: string, isEnabled: boolean, onClick: () => void): HTMLElement =>
    button(name, onClick, { name, disabled: !isEnabled });
  const hasManyStarts = page?.tabs.some(
    (tab) => tab.kind === "result" && tab.trace && presentationOf(tab.trace).isOpenEnded,
  );
  return html(
    "section.card.simulator",
    {},
    html(
      "div.options",
      {},
      html("h2", {}, "Choose a step"),
      control("Random", possible.length > 0, () =>
        take(possible[Math.floor(Math.random() * possible.length)]),
      ),
      control("Back", path.length + (start?.length ?? 0) > 0, back),
      control("Restart", true, () => go({ ...START, initially: walk.initially }, true)),
      condition("Only steps after which…", only, (text) => ({ ...walk, only: text })),
      hasManyStarts &&
        condition("Start where…", walk.initially, (text) => ({ ...START, initially: text })),
    ),
    html(
      "div.choices",
      {},
      choices.map(({ move, effect, isFault }, i) => {
        const choice = button("", () => take(i), { disabled: isFault });
        choice.append(
          html("b", {}, move || "step"),
          " ",
          html(isFault ? "span.failure" : "span", {}, message(effect)),
        );
        return choice;
      }),
      hasMore && html("p.faint", {}, "There are more steps; a condition narrows them down."),
      choices.length === 0 &&
        html("p.faint", {}, only.trim() ? "No step makes that true." : "No step is possible."),
    ),
  );
}
