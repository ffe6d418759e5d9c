type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** `"div.card"` is a `div` of the class `card`. Strings become text nodes, and never markup. */
export function html(
  selector: string,
  attributes: Attributes = {},
  ...children: readonly (Child | readonly Child[])[]
): HTMLElement {
  const [tag, ...classes] = selector.split(".");
  return filled(document.createElement(tag), classes, attributes, children.flat());
}

export function svg(
  selector: string,
  attributes: Attributes = {},
  ...children: readonly (Child | readonly Child[])[]
): SVGElement {
  const [tag, ...classes] = selector.split(".");
  return filled(
    document.createElementNS("http://www.w3.org/2000/svg", tag),
    classes,
    attributes,
    children.flat(),
  );
}

/** A message, with what stands in backticks as code. */
export function message(text: string): Child[] {
  return text.split(/`([^`]*)`/).map((part, i) => (i % 2 === 1 ? html("code", {}, part) : part));
}

export function button(
  label: string,
  onClick: () => void,
  attributes: Attributes = {},
): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, label) as HTMLButtonElement;
  element.addEventListener("click", onClick);
  return element;
}

export function select(
  label: string,
  options: readonly (readonly [value: string, text: string])[],
): HTMLSelectElement {
  return html(
    "select",
    { "aria-label": label },
    options.map(([value, text]) => html("option", { value }, text)),
  ) as HTMLSelectElement;
}

export function textField(
  label: string,
  placeholder: string = label,
  attributes: Attributes = {},
): HTMLInputElement {
  return html("input", {
    type: "text",
    "aria-label": label,
    placeholder,
    ...attributes,
  }) as HTMLInputElement;
}

export function card(title: string, classes: string, ...children: readonly Child[]): HTMLElement {
  return html(`section.card.${classes}`, {}, html("h2", {}, title), children);
}

/** The first `leftAligned` columns hold names, and the others numbers. */
export function table(
  head: readonly string[],
  rows: readonly (readonly Child[])[],
  leftAligned: number = 1,
): HTMLElement {
  const row = (tag: string, cells: readonly Child[]): HTMLElement =>
    html(
      "tr",
      {},
      cells.map((cell, i) =>
        html(i < leftAligned ? tag : `${tag}.number`, { "data-label": head[i] }, cell),
      ),
    );
  const whole = html(
    "table",
    {},
    html("thead", {}, row("th", head)),
    html(
      "tbody",
      {},
      rows.map((cells) => row("td", cells)),
    ),
  );
  return html("div.table", {}, whole);
}

export function bar(share: number): HTMLElement {
  return html(
    "div.track",
    { "aria-hidden": "true" },
    html("div", { style: `width:${100 * share}%` }),
  );
}

function filled<E extends Element>(
  element: E,
  classes: readonly string[],
  attributes: Attributes,
  children: readonly Child[],
): E {
  element.classList.add(...classes.filter(Boolean));
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined && value !== false) element.setAttribute(name, `${value}`);
  for (const child of children) if (child) element.append(child);
  return element;
}
