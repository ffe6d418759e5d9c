import { html } from "./dom.js";

const LONGEST_LINE = 600;
const TOKEN =
  /(\/\/.*|\/\*.*?(?:\*\/|$))|\b(accept|and|assert|async|byte|channel|commit|const|effect|guard|imply|init|int|not|or|process|property|state|sync|system|trans)\b|\w+|[^\w/]+|\//g;

/** Line `number` of a model, with a `remark` in its margin. */
export function sourceLine(
  lines: readonly string[],
  number: number,
  classes: string,
  remark?: string,
): HTMLElement {
  const whole = lines[number - 1];
  const text = whole.length > LONGEST_LINE ? `${whole.slice(0, LONGEST_LINE)}…` : whole;
  const tokens = [...text.matchAll(TOKEN)].map(([token, comment, keyword]) =>
    comment || keyword ? html(comment ? "i" : "b", {}, token) : token,
  );
  return html(
    `div.line.${classes}`,
    { "data-line": number },
    remark !== undefined && html("span.remark", {}, remark),
    html("span.line-number", {}, `${number}`),
    html("code", {}, tokens),
  );
}
