import { button, html } from "./dom.js";

export function header(...content: readonly HTMLElement[]): HTMLElement {
  const theme = button("◐ Theme", switchTheme, { title: "Switch between light and dark" });
  return html("header", {}, html("span.brand", {}, "dve-check"), content, theme);
}

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme
    ? dataset.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}
