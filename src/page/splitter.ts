import { html } from "./dom.js";

const LEAST_PIXELS = 200;
const PIXELS_PER_KEY = 40;

/** The border between two panes side by side. Dragging it, or an arrow key, sets `--first` on their parent. */
export function splitter(label: string): HTMLElement {
  const element = html("div.splitter", {
    role: "separator",
    tabindex: 0,
    "aria-orientation": "vertical",
    "aria-label": label,
  });
  const moveBy = (pixels: number): void => {
    const { parentElement: parent, previousElementSibling: first } = element;
    if (!parent || !first) return;
    const width = Math.min(
      first.getBoundingClientRect().width + pixels,
      parent.clientWidth - LEAST_PIXELS,
    );
    parent.style.setProperty("--first", `${Math.max(LEAST_PIXELS, width)}px`);
  };
  element.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", ({ pointerId, clientX }) => {
    const { left, width } = element.getBoundingClientRect();
    if (element.hasPointerCapture(pointerId)) moveBy(clientX - left - width / 2);
  });
  element.addEventListener("keydown", (event) => {
    if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
    event.stopPropagation();
    moveBy(event.key === "ArrowLeft" ? -PIXELS_PER_KEY : PIXELS_PER_KEY);
  });
  return element;
}
