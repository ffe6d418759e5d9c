import { grouped } from "../report/style.js";
import { html, svg } from "./dom.js";

/** In pixels. */
const [HEIGHT, TOP, BOTTOM, DIGIT] = [240, 10, 26, 7];
const WIDTH_ON_PAPER = 640;
const PIXELS_PER_TICK = 90;
const MOST_BARS = 220;

/** It is drawn again for each width, so that its labels keep their size. */
export function levelPlot(widths: readonly number[]): HTMLElement {
  const element = html("div", {}, plotOf(widths, WIDTH_ON_PAPER));
  new ResizeObserver(() => {
    if (element.clientWidth > 0) element.replaceChildren(plotOf(widths, element.clientWidth));
  }).observe(element);
  return element;
}

/** Where levels are too many, a bar stands for the widest of several. */
function plotOf(widths: readonly number[], width: number): SVGElement {
  const perBar = Math.ceil(widths.length / MOST_BARS);
  const bars = Array.from({ length: Math.ceil(widths.length / perBar) }, (_, i) =>
    widths.slice(i * perBar, (i + 1) * perBar).reduce((a, b) => Math.max(a, b)),
  );
  const most = Math.max(...bars);
  const left = 12 + DIGIT * Math.max(...ticksUpTo(most, 4).map((each) => labelOf(each).length));
  const pitch = (width - left - 12) / bars.length;
  const y = (states: number): number => HEIGHT - BOTTOM - ((HEIGHT - BOTTOM - TOP) * states) / most;
  const levelsOf = (i: number): string =>
    perBar > 1
      ? `levels ${i * perBar} to ${Math.min((i + 1) * perBar, widths.length) - 1}: up to`
      : `level ${i}:`;
  return svg(
    "svg.plot",
    {
      viewBox: `0 0 ${width} ${HEIGHT}`,
      height: HEIGHT,
      role: "img",
      "aria-label": `${widths.length} levels of up to ${most} states`,
    },
    ticksUpTo(most, 4).flatMap((states) => [
      svg("line", { x1: left, x2: width - 12, y1: y(states), y2: y(states) }),
      svg("text", { x: left - 8, y: y(states) + 4, "text-anchor": "end" }, labelOf(states)),
    ]),
    ticksUpTo(widths.length - 1, width / PIXELS_PER_TICK).map((level) =>
      svg(
        "text",
        { x: left + (level / perBar + 0.5) * pitch, y: HEIGHT - 8, "text-anchor": "middle" },
        grouped(level),
      ),
    ),
    bars.map((states, i) =>
      svg(
        "rect",
        { x: left + (i + 0.1) * pitch, y: y(states), width: 0.8 * pitch, height: y(0) - y(states) },
        svg("title", {}, `${levelsOf(i)} ${grouped(states)}`),
      ),
    ),
  );
}

/** Of a round number. */
function labelOf(number: number): string {
  return number < 1e7
    ? grouped(number)
    : Number(number.toPrecision(2)).toExponential().replace("+", "");
}

/** Round whole numbers from 0 on, about so many. */
function ticksUpTo(limit: number, count: number): number[] {
  const rough = Math.max(1, limit / count);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  return Array.from({ length: Math.floor(limit / step) + 1 }, (_, i) => i * step);
}
