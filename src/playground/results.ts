// The right side of the page. It says when what it shows is no longer about what is on the left.

import { html } from "../page/dom.js";
import { Tabs } from "../page/tabs.js";
import type { Host } from "../page/view.js";
import type { PageData } from "../report/page/data.js";
import type { Draft } from "./draft.js";
import type { Form } from "./form.js";
import type { Request } from "./protocol.js";

/** What a request reads of a draft, and what a change to it is called. */
const OF_THE_MODEL = { model: "model", ending: "language", parameters: "parameters" };
const OF_A_CHECK: Record<Exclude<keyof Draft, "stem">, string> = {
  ...OF_THE_MODEL,
  ...{ properties: "properties", fairness: "fairness", fairWhen: "fairness" },
  ...{ deadlock: "options", assertions: "options", vacuity: "options" },
};

export class Results {
  tabs: Tabs | undefined;
  readonly element: HTMLElement = html(
    "section.results",
    { "aria-label": "Result" },
    html("p.faint.empty", {}, "Press Check to verify the model, or Simulate to step through it."),
  );
  private readonly notice = html("p.caution.outdated", { hidden: true, role: "status" });
  private request: Request | undefined;
  private hasFailedSince = false;

  constructor(private readonly form: Form) {
    this.element.addEventListener("click", ({ target }) => {
      const line = (target as Element).closest<HTMLElement>("[data-line]")?.dataset.line;
      if (line && this.hasSameLines) form.model.goTo(Number(line));
    });
  }

  /** The control that had the focus is made anew, and gets it back; or else the first that can. */
  show(
    request: Request,
    page: PageData,
    controls?: HTMLElement,
    simulateFrom?: Host["simulateFrom"],
  ): void {
    const { element, form } = this;
    const onLines: Host["onLines"] = (lines, isFailure) =>
      form.model.markLines(this.hasSameLines ? lines : [], isFailure ? "failing" : "current");
    const focused =
      element.contains(document.activeElement) && (document.activeElement as HTMLElement);
    [this.request, this.hasFailedSince] = [request, false];
    this.tabs = new Tabs(page, { onLines, simulateFrom });
    element.replaceChildren(this.notice, ...(controls ? [controls] : []), ...this.tabs.elements);
    this.update();
    this.tabs.show();
    if (!focused) return element.scrollIntoView({ block: "nearest" });
    const candidates = [`[name="${focused.getAttribute("name")}"]`, ".choices button", "button"];
    candidates
      .flatMap((each) => controls?.querySelector<HTMLElement>(`${each}:enabled`) ?? [])
      .at(0)
      ?.focus();
  }

  /** A run has ended without a result. */
  noteFailure(): void {
    this.hasFailedSince = true;
    this.update();
  }

  /** After the draft has changed. */
  update(): void {
    const { request, notice } = this;
    if (!request) return;
    const now = this.form.draft;
    const read = request.kind === "check" || request.kind === "stopped" ? OF_A_CHECK : OF_THE_MODEL;
    const changed = Object.entries(read).flatMap(([field, name]) =>
      now[field as keyof Draft] === request.draft[field as keyof Draft] ? [] : name,
    );
    notice.textContent =
      changed.length > 0
        ? `This result is out of date: you have changed the ${[...new Set(changed)].join(" and the ")}.`
        : "This is an earlier result: the last run has given none.";
    notice.hidden = changed.length === 0 && !this.hasFailedSince;
  }

  private get hasSameLines(): boolean {
    return this.request?.draft.model === this.form.model.text;
  }
}
