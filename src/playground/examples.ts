import { button, html } from "../page/dom.js";
import type { Example } from "../report/page/data.js";

/** A menu of buttons. In a `select`, an arrow key would choose one already. */
export function exampleMenu(
  examples: readonly Example[],
  onChoose: (example: Example) => void,
): HTMLElement {
  const items = examples.map((each) =>
    button(each.name, () => {
      menu.open = false;
      onChoose(each);
    }),
  );
  const title = html("summary", {}, "Examples");
  const menu = html("details.menu", {}, title, html("div", {}, items)) as HTMLDetailsElement;
  menu.addEventListener("keydown", (event) => {
    const step = event.key === "ArrowDown" ? 1 : event.key === "ArrowUp" ? -1 : 0;
    if (step === 0 && event.key !== "Escape") return;
    event.preventDefault();
    event.stopPropagation();
    menu.open = step !== 0;
    (step === 0
      ? title
      : items.at((items.indexOf(event.target as HTMLButtonElement) + step) % items.length)
    )?.focus();
  });
  addEventListener("pointerdown", ({ target }) => (menu.open &&= menu.contains(target as Node)));
  return menu;
}
