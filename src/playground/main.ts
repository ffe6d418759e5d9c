// The script of the playground. One worker reads the draft as it is typed, and another runs it.

import type { CheckResult } from "../index.js";
import { button, html } from "../page/dom.js";
import { header } from "../page/header.js";
import { splitter } from "../page/splitter.js";
import { printing } from "../page/tabs.js";
import type { Example } from "../report/page/data.js";
import { progressText } from "../report/search-text.js";
import { draftBeforeReload, draftIn, fragmentOf, keepForReload } from "./address.js";
import { Connection } from "./connection.js";
import type { Draft } from "./draft.js";
import { exampleMenu } from "./examples.js";
import { download, draftOf, opener } from "./files.js";
import { Form } from "./form.js";
import type { Request, Walk } from "./protocol.js";
import { Results } from "./results.js";
import { simulatorPanel, START } from "./simulator.js";

/** In milliseconds. A reading that takes longer is given up once the text has changed. */
const [PAUSE_IN_TYPING, LONGEST_READING] = [250, 5000];
const FIRST_EXAMPLE = "peterson.dve";

const examples = JSON.parse(
  document.getElementById("data")?.textContent ?? "",
) as readonly Example[];
const [reader, runner] = [new Connection(), new Connection()];
const status = html("span.status", { role: "status" });
/** Of what the buttons in the header do, and beside them, so that it is seen. */
const notice = html("div.notice", { role: "status" });
const stop = button("Stop", () => runner.stop(), { disabled: true });
const check = (): void => void run({ kind: "check", draft: form.draft });
const form: Form = new Form(
  onChange,
  (kind, place) => reader.ask({ kind, place, draft: form.draft }),
  [
    button("Check", check, { class: "primary", title: "Ctrl-Enter" }),
    button("Simulate", () => simulate(form.draft, START)),
    button("Count states", () => void run({ kind: "stats", draft: form.draft })),
    stop,
    status,
  ],
);
const results = new Results(form);
let pendingChange: number | undefined;
let latestRequest: Request | undefined;

function onChange(): void {
  clearTimeout(pendingChange);
  keepForReload(form.draft);
  results.update();
  pendingChange = window.setTimeout(() => {
    void keepInAddress();
    if (reader.millisecondsBusy > LONGEST_READING) reader.stop();
    void reader
      .ask({ kind: "read", draft: form.draft })
      .then((reply) => reply && form.showProblems(reply));
  }, PAUSE_IN_TYPING);
}

/** The address always holds the draft, so that a copy of it shares the model. */
async function keepInAddress(): Promise<void> {
  history.replaceState(null, "", await fragmentOf(form.draft));
}

async function run(request: Request): Promise<void> {
  const { draft } = (latestRequest = request);
  const finished: CheckResult[] = [];
  let progress = "";
  runner.stop();
  [status.textContent, stop.disabled] = ["Working…", false];
  let reply = await runner.ask(request, (news) => {
    if ("result" in news) finished.push(news.result);
    else status.textContent = progress = progressText(news.progress);
  });
  const isStopped = !reply;
  if (isStopped && request === latestRequest && finished.length > 0)
    reply = await runner.ask({ kind: "stopped", draft, results: finished });
  if (request !== latestRequest) return;
  stop.disabled = true;
  status.textContent = isStopped
    ? `Stopped${progress && ` at ${progress}`}.`
    : reply?.page
      ? ""
      : "See the errors above.";
  if (reply?.errors ?? (reply && request.kind === "check")) form.showProblems(reply);
  if (!reply?.page) return results.noteFailure();
  if (request.kind === "simulate") {
    // Only a new start takes up what has been typed since.
    const panel = simulatorPanel(request.walk, reply, (walk, isNew) =>
      simulate(isNew ? form.draft : draft, walk),
    );
    return results.show(request, reply.page, panel);
  }
  results.show(request, reply.page, undefined, (tab, length) =>
    simulate(draft, { ...START, start: { result: finished[tab], length } }),
  );
}

function simulate(draft: Draft, walk: Walk): void {
  void run({ kind: "simulate", draft, walk });
}

function say(...content: readonly (string | HTMLElement)[]): void {
  notice.replaceChildren(
    ...content,
    button("✕", () => notice.replaceChildren(), { "aria-label": "Close" }),
  );
}

/** The browser's Back returns to the old draft too. */
async function replaceDraft(draft: Draft): Promise<void> {
  const old = form.draft;
  await keepInAddress();
  history.pushState(null, "", location.hash);
  form.draft = draft;
  say(
    `This is now ${draft.stem}${draft.ending}.`,
    button("Bring back what was here", () => void replaceDraft(old)),
  );
}

function draftOfExample({ name, text, properties }: Example): Draft {
  return draftOf(name, text, properties);
}

async function followAddress(kept?: Draft): Promise<void> {
  const draft = kept ?? (await draftIn(location.hash));
  if (!draft && location.hash) say("The model in the address is damaged, and could not be read.");
  form.draft =
    draft ?? draftOfExample(examples.find(({ name }) => name === FIRST_EXAMPLE) ?? examples[0]);
}

/** The properties are saved as the command reads them. */
async function save(): Promise<void> {
  const { draft } = form;
  download(draft.stem + draft.ending, draft.model);
  if (!draft.properties.trim()) return;
  const reply = await reader.ask({ kind: "read", draft });
  download(`${draft.stem}.ltl`, reply?.propertyFile ?? draft.properties);
}

async function share(): Promise<void> {
  await keepInAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    say("The address, which holds the model, is copied.");
  } catch {
    say("Copy the address of this page: it holds the model.");
  }
}

addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) check();
  else results.tabs?.onKey(event);
});
addEventListener("hashchange", () => void followAddress());
printing(() => results.tabs);
document.body.append(
  header(
    exampleMenu(examples, (example) => void replaceDraft(draftOfExample(example))),
    opener(
      () => form.draft,
      (draft) => (typeof draft === "string" ? say(draft) : void replaceDraft(draft)),
    ),
    button("Save", () => void save()),
    form.language,
    html("span.file"),
    button("Share", () => void share()),
  ),
  notice,
  html("div.playground", {}, form.element, splitter("Width of the editor"), results.element),
);
void followAddress(draftBeforeReload());
