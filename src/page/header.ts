import { button, html } from "./dom.js";

const KEY = "dve-check theme";

/** A browser may refuse to store the theme, which then lasts only as long as the page. */
export function header(...content: readonly HTMLElement[]): HTMLElement {
  const { dataset } = document.documentElement;
  try {
    dataset.theme = localStorage.getItem(KEY) ?? "";
  } catch {
    dataset.theme = "";
  }
  function switchTheme(): void {
    const isDark = dataset.theme
      ? dataset.theme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    dataset.theme = isDark ? "light" : "dark";
    try {
      localStorage.setItem(KEY, dataset.theme);
    } catch {
      return;
    }
  }
  const theme = button("◐ Theme", switchTheme, { title: "Switch between light and dark" });
  return html("header", {}, html("span.brand", {}, "dve-check"), content, theme);
}
