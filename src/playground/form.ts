// The left side of the page: the two editors, the options, and what is wrong with them.

import type { Place } from "../editor/places.js";
import type { Diagnostic } from "../index.js";
import { ENDINGS } from "../page/colouring.js";
import { button, html, message, select, textField } from "../page/dom.js";
import { assistance, type Ask } from "./assistance.js";
import { EMPTY, modelFileOf, PROPERTIES_FILE, type Draft } from "./draft.js";
import { Editor } from "./editor.js";
import type { Reply } from "./protocol.js";

const FAIRNESS = Object.entries({
  declared: "The model's fairness",
  none: "No fairness",
  weak: "Weak fairness",
  strong: "Strong fairness",
  "weak-transitions": "Weak fairness to transitions",
  "strong-transitions": "Strong fairness to transitions",
});
const FLAGS = { deadlock: "Deadlocks", assertions: "Assertions", vacuity: "Vacuity" } as const;
const PROPERTY_HINT =
  "One LTL or CTL formula a line. With none, a check looks for deadlocks, or takes the model's own.";

export class Form {
  readonly element: HTMLElement;
  readonly model: Editor;
  readonly language: HTMLSelectElement = select(
    "Language",
    ENDINGS.map((each) => [each, each]),
  );
  private readonly properties: Editor;
  private readonly fairness = select("Fairness", FAIRNESS);
  private readonly fairWhen = textField("Fairness conditions", "True infinitely often: p; q");
  private readonly parameters = textField("Parameters", "Parameters: N=3, K=2");
  private stem = EMPTY.stem;
  private readonly flags = Object.keys(FLAGS).map(
    (name) => html("input", { type: "checkbox", name }) as HTMLInputElement,
  );
  private readonly problems = html("ul.problems", {
    "aria-label": "Problems",
    "aria-live": "polite",
  });

  constructor(onChange: () => void, ask: Ask, actions: readonly HTMLElement[]) {
    const goTo = ({ file, line, column }: Place): void =>
      (file === PROPERTIES_FILE ? this.properties : this.model).goTo(line, column);
    const [ofModel, ofProperties] = [() => modelFileOf(this.draft), () => PROPERTIES_FILE].map(
      (file) => assistance(file, ask, goTo),
    );
    this.model = new Editor(
      "Model",
      "Write a model, open one, or choose an example.",
      onChange,
      ofModel,
    );
    this.properties = new Editor("Properties", PROPERTY_HINT, onChange, ofProperties);
    this.language.addEventListener("input", () => this.model.colourAs(this.language.value));
    for (const control of [
      this.language,
      this.fairness,
      this.fairWhen,
      this.parameters,
      ...this.flags,
    ])
      control.addEventListener("input", onChange);
    this.element = html(
      "section.form",
      {},
      html("div.editor.model", {}, this.model.element),
      this.problems,
      html("h2", {}, "Properties"),
      html("div.editor.properties", {}, this.properties.element),
      html(
        "div.options",
        {},
        this.flags.map((box) =>
          html("label", {}, box, ` ${FLAGS[box.name as keyof typeof FLAGS]}`),
        ),
        this.fairness,
        this.fairWhen,
        this.parameters,
      ),
      html("div.options", {}, actions),
    );
  }

  get draft(): Draft {
    return {
      ...EMPTY,
      stem: this.stem,
      parameters: this.parameters.value,
      ending: this.language.value,
      model: this.model.text,
      properties: this.properties.text,
      fairness: this.fairness.value,
      fairWhen: this.fairWhen.value,
      ...Object.fromEntries(this.flags.map(({ name, checked }) => [name, checked])),
    };
  }

  set draft(draft: Draft) {
    for (const [control, value] of [
      [this.language, draft.ending],
      [this.fairness, draft.fairness],
    ] as const)
      control.selectedIndex = Math.max(
        0,
        [...control.options].findIndex((each) => each.value === value),
      );
    [this.stem, this.fairWhen.value, this.parameters.value] = [
      draft.stem,
      draft.fairWhen,
      draft.parameters,
    ];
    for (const box of this.flags) box.checked = draft[box.name as keyof typeof FLAGS];
    this.model.colourAs(this.language.value);
    [this.model.text, this.properties.text] = [draft.model, draft.properties];
  }

  showProblems({ errors = [], warnings = [] }: Reply): void {
    const all = [
      ...errors.map((each) => ({ ...each, severity: "error" as const })),
      ...warnings.map((each) => ({ ...each, severity: "warning" as const })),
    ];
    const editors = new Map([
      [modelFileOf(this.draft), this.model],
      [PROPERTIES_FILE, this.properties],
    ]);
    for (const [file, editor] of editors)
      editor.underline(all.filter((each) => each.file === file && each.line));
    const placeOf = ({ file = "", line, column }: Diagnostic): HTMLElement | string => {
      const editor = editors.get(file);
      if (!editor || !line) return file && `${file}:`;
      return button(`${editor === this.model ? "line" : "property line"} ${line}`, () =>
        editor.goTo(line, column),
      );
    };
    this.problems.replaceChildren(
      ...all.map((each) =>
        html(`li.${each.severity}`, {}, placeOf(each), " ", message(each.message)),
      ),
    );
  }
}
