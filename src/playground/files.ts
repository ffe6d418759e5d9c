// Files that the user opens, drops or saves.

import { ENDINGS } from "../page/colouring.js";
import { button, html } from "../page/dom.js";
import { decode } from "../util/decode.js";
import { EMPTY, type Draft } from "./draft.js";

export function draftOf(name: string, model: string, properties: string = ""): Draft {
  const [, stem, ending] = /^(.*?)(\.\w+)?$/.exec(name) as RegExpExecArray;
  return { ...EMPTY, stem, ending: ending?.toLowerCase() ?? EMPTY.ending, model, properties };
}

/** A button, and the whole page as a place to drop files on. `onOpen` gets a new draft, or why there is none. */
export function opener(
  draftNow: () => Draft,
  onOpen: (draft: Draft | string) => void,
): HTMLElement {
  const accept = [...ENDINGS, ".ltl"].join();
  const input = html("input", {
    type: "file",
    multiple: true,
    hidden: true,
    accept,
  }) as HTMLInputElement;
  const open = (files: FileList | null | undefined): void =>
    void withFiles(draftNow(), [...(files ?? [])]).then(onOpen, (error) =>
      onOpen(`The file could not be read: ${String(error)}`),
    );
  input.addEventListener("change", () => {
    open(input.files);
    input.value = "";
  });
  // Before the editor, which would put the file's text into its own.
  for (const type of ["dragover", "drop"] as const) {
    const take = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (type === "drop") open(event.dataTransfer.files);
    };
    addEventListener(type, take, { capture: true });
  }
  return html(
    "span",
    {},
    button("Open", () => input.click()),
    input,
  );
}

/** A file of properties alone joins the model that is there. */
async function withFiles(draft: Draft, files: readonly File[]): Promise<Draft | string> {
  const endingIn = (endings: readonly string[]): File[] =>
    files.filter(({ name }) => endings.some((each) => name.toLowerCase().endsWith(each)));
  const [models, ofProperties] = [endingIn(ENDINGS), endingIn([".ltl"])];
  if (
    models.length > 1 ||
    ofProperties.length > 1 ||
    models.length + ofProperties.length < files.length
  )
    return `Open one model (${ENDINGS.join(", ")}), one .ltl file, or both.`;
  const properties = ofProperties.length > 0 ? await textOf(ofProperties[0]) : undefined;
  return models.length > 0
    ? draftOf(models[0].name, await textOf(models[0]), properties)
    : { ...draft, properties: properties ?? draft.properties };
}

async function textOf(file: File): Promise<string> {
  return decode(new Uint8Array(await file.arrayBuffer()));
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text]));
  html("a", { href, download: name }).click();
}
