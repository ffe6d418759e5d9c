import { grouped } from "../report/style.js";
import { svg } from "./dom.js";

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [960, 240, 76, 10, 26];
const MOST_BARS = 220;

/** Where levels are too many, a bar stands for the widest of several. */
export function levelPlot(widths: readonly number[]): SVGElement {
  const perBar = Math.ceil(widths.length / MOST_BARS);
  const bars = Array.from({ length: Math.ceil(widths.length / perBar) }, (_, i) =>
    widths.slice(i * perBar, (i + 1) * perBar).reduce((a, b) => Math.max(a, b)),
  );
  const most = Math.max(...bars);
  const pitch = (WIDTH - LEFT - 12) / bars.length;
  const y = (states: number): number => HEIGHT - BOTTOM - ((HEIGHT - BOTTOM - TOP) * states) / most;
  const levelsOf = (i: number): string =>
    perBar > 1
      ? `levels ${i * perBar} to ${Math.min((i + 1) * perBar, widths.length) - 1}: up to`
      : `level ${i}:`;
  return svg(
    "svg.plot",
    {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      "aria-label": `${widths.length} levels of up to ${most} states`,
    },
    ticksUpTo(most, 4).flatMap((states) => [
      svg("line", { x1: LEFT, x2: WIDTH - 12, y1: y(states), y2: y(states) }),
      svg("text", { x: LEFT - 8, y: y(states) + 4, "text-anchor": "end" }, grouped(states)),
    ]),
    ticksUpTo(widths.length - 1, 10).map((level) =>
      svg(
        "text",
        { x: LEFT + (level / perBar + 0.5) * pitch, y: HEIGHT - 8, "text-anchor": "middle" },
        grouped(level),
      ),
    ),
    bars.map((states, i) =>
      svg(
        "rect",
        { x: LEFT + (i + 0.1) * pitch, y: y(states), width: 0.8 * pitch, height: y(0) - y(states) },
        svg("title", {}, `${levelsOf(i)} ${grouped(states)}`),
      ),
    ),
  );
}

/** Round whole numbers from 0 on, about so many. */
function ticksUpTo(limit: number, count: number): number[] {
  const rough = Math.max(1, limit / count);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  return Array.from({ length: Math.floor(limit / step) + 1 }, (_, i) => i * step);
}
