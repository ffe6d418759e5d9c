import type { ComparisonTab } from "../report/page/data.js";
import { bar, card, html, message, table } from "./dom.js";

export function comparisonView({ caption, columns, rows }: ComparisonTab): HTMLElement {
  const cells = rows.map(({ name, cells, share, notes }) => [
    html(
      "div",
      {},
      html("code", {}, name),
      notes.map((note) => html("p.faint", {}, message(note))),
    ),
    ...cells,
    bar(share),
  ]);
  return html(
    "div.document",
    {},
    card(caption, "comparison", table(["model", ...columns, ""], cells)),
  );
}
