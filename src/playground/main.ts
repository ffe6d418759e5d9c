// The script of the playground. One worker reads the draft as it is typed, and another runs it.

import { button, html, select } from "../page/dom.js";
import { header } from "../page/header.js";
import { Tabs } from "../page/tabs.js";
import type { Example } from "../report/page/data.js";
import { progressText } from "../report/search-text.js";
import { draftBeforeReload, draftIn, fragmentOf, keepForReload } from "./address.js";
import { Connection } from "./connection.js";
import { EMPTY, type Draft } from "./draft.js";
import { Form } from "./form.js";
import type { Reply, Request, Walk } from "./protocol.js";
import { simulatorPanel, START } from "./simulator.js";

const PAUSE_IN_TYPING = 250;
const FIRST_EXAMPLE = "peterson.dve";

const examples = JSON.parse(
  document.getElementById("data")?.textContent ?? "",
) as readonly Example[];
const [reader, runner] = [new Connection(), new Connection()];
const status = html("span.status", { role: "status" });
const stop = button("Stop", () => runner.stop(), { disabled: true });
const form = new Form(onChange, [
  button("Check", () => void run({ kind: "check", draft: form.draft }), {
    class: "primary",
    title: "Ctrl-Enter",
  }),
  button("Simulate", () => void simulate(form.draft, START)),
  button("Count states", () => void run({ kind: "stats", draft: form.draft })),
  stop,
  status,
]);
const outdated = html(
  "p.caution.outdated",
  { hidden: true },
  "The model has changed since this result.",
);
const results = html(
  "section.results",
  { "aria-label": "Result" },
  html("p.faint.empty", {}, "Press Check to verify the model, or Simulate to step through it."),
);
let shown: { tabs: Tabs; model: string } | undefined;
let pendingChange: number | undefined;
let latestRequest: Request | undefined;

function onChange(): void {
  clearTimeout(pendingChange);
  keepForReload(form.draft);
  outdated.hidden = shown?.model === form.model.text;
  pendingChange = window.setTimeout(() => {
    void save();
    void reader
      .ask({ kind: "read", draft: form.draft })
      .then((reply) => reply && form.showProblems(reply));
  }, PAUSE_IN_TYPING);
}

/** The address always holds the draft, so that a copy of it shares the model. */
async function save(): Promise<void> {
  history.replaceState(null, "", await fragmentOf(form.draft));
}

async function run(request: Request, controlsFor?: (reply: Reply) => HTMLElement): Promise<void> {
  latestRequest = request;
  let progress = "";
  [status.textContent, stop.disabled] = ["Working…", false];
  const reply = await runner.ask(
    request,
    (each) => (status.textContent = progress = progressText(each)),
  );
  if (request !== latestRequest) return;
  stop.disabled = true;
  status.textContent = !reply
    ? `Stopped${progress && ` at ${progress}`}; there is no result.`
    : reply.page
      ? ""
      : "See the errors above.";
  if (reply && (reply.errors.length > 0 || request.kind === "check")) form.showProblems(reply);
  if (!reply?.page) return;
  const { model } = request.draft;
  const onLines = (lines: readonly number[], isFailure: boolean): void =>
    form.model.markLines(model === form.model.text ? lines : [], isFailure ? "failing" : "current");
  shown = { model, tabs: new Tabs(reply.page, { onLines }) };
  outdated.hidden = model === form.model.text;
  results.replaceChildren(
    outdated,
    ...(controlsFor ? [controlsFor(reply)] : []),
    ...shown.tabs.elements,
  );
  shown.tabs.show();
  results.scrollIntoView({ block: "nearest" });
}

function simulate(draft: Draft, walk: Walk): Promise<void> {
  return run({ kind: "simulate", draft, walk }, (reply) =>
    simulatorPanel(walk, reply, (next) => void simulate(draft, next)),
  );
}

function draftOf({ name, text, properties = "" }: Example): Draft {
  return { ...EMPTY, ending: name.slice(name.lastIndexOf(".")), model: text, properties };
}

async function followAddress(kept?: Draft): Promise<void> {
  const draft = kept ?? (await draftIn(location.hash));
  if (!draft && location.hash)
    status.textContent = "The model in the address is damaged, and could not be read.";
  form.draft = draft ?? draftOf(examples.find(({ name }) => name === FIRST_EXAMPLE) ?? examples[0]);
}

const chooser = select("Examples", [
  ["", "Examples…"],
  ...examples.map(({ name }): [string, string] => [name, name]),
]);
chooser.addEventListener("change", () => {
  const example = examples[chooser.selectedIndex - 1];
  chooser.selectedIndex = 0;
  // The browser's Back then returns to the draft that this replaces.
  void save().then(() => {
    history.pushState(null, "", location.hash);
    form.draft = draftOf(example);
  });
});

async function share(): Promise<void> {
  await save();
  try {
    await navigator.clipboard.writeText(location.href);
    status.textContent = "The address, which holds the model, is copied.";
  } catch {
    status.textContent = "Copy the address of this page: it holds the model.";
  }
}

results.addEventListener("click", ({ target }) => {
  const line = (target as Element).closest<HTMLElement>("[data-line]")?.dataset.line;
  if (line && outdated.hidden) form.model.goTo(Number(line));
});
addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey))
    void run({ kind: "check", draft: form.draft });
  else shown?.tabs.onKey(event);
});
addEventListener("hashchange", () => void followAddress());
document.body.append(
  header(
    chooser,
    form.language,
    html("span.file"),
    button("Share", () => void share()),
  ),
  html("div.playground", {}, form.element, results),
);
void followAddress(draftBeforeReload());
