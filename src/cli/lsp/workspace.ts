// The analysis of each open document, together with the model or the properties beside it.

import { readFileSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { TextDocuments } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { Analysis, MODEL_ENDINGS } from "../../editor/analysis.js";
import type { Text, Texts } from "../../editor/places.js";
import { decode } from "../../util/decode.js";

/** A document, or the one beside it. Messages call it by its `file`. */
interface Document extends Text {
  readonly uri: string;
}

/** The texts that are read together. */
export class Project {
  readonly analysis: Analysis;
  /** The last that had no error. While one hides some names, completion knows them from this. */
  readonly lastWhole: Analysis | undefined;

  constructor(
    texts: Texts,
    readonly documents: readonly Document[],
    earlier?: Project,
  ) {
    this.analysis = new Analysis(texts);
    this.lastWhole = this.analysis.errors.length === 0 ? this.analysis : earlier?.lastWhole;
  }

  /** What has no file of its own, such as a parameter, belongs to the first. */
  uriOf(file: string | undefined): string {
    return (this.documents.find((each) => each.file === file) ?? this.documents[0]).uri;
  }

  fileOf(uri: string): string {
    return (this.documents.find((each) => each.uri === uri) ?? this.documents[0]).file;
  }
}

export class Workspace {
  /** By the address of the first document. */
  private readonly projects = new Map<string, Project>();

  constructor(
    private readonly open: TextDocuments<TextDocument>,
    private readonly onOutdated: (project: Project) => void,
  ) {}

  /** It is read again only if a text has changed, in the editor or on the disk. */
  projectOf(uri: string): Project {
    const beside = (ending: string): Document | undefined =>
      this.documentAt(uri.replace(/(\.\w+)?$/, ending));
    const own = this.documentAt(uri) ?? { uri, file: this.nameOf(uri), text: "" };
    const [model, properties] = /\.ltl$/i.test(uri)
      ? [MODEL_ENDINGS.map(beside).find((each) => each), own]
      : [own, beside(".ltl")];
    const documents = [model, properties].filter((each) => each !== undefined);
    const earlier = this.projects.get(documents[0].uri);
    const isSame = ({ text }: Text, i: number): boolean => text === earlier?.documents[i].text;
    if (earlier?.documents.length === documents.length && documents.every(isSame)) return earlier;
    if (earlier) this.onOutdated(earlier);
    const [modelText, propertyText] = [model, properties].map(
      (each) => each && { file: each.file, text: each.text },
    );
    const project = new Project({ model: modelText, properties: propertyText }, documents, earlier);
    this.projects.set(documents[0].uri, project);
    return project;
  }

  /** Those of which no document is open. */
  forgetClosed(): void {
    for (const [uri, project] of this.projects) {
      if (project.documents.some((each) => this.open.get(each.uri))) continue;
      this.onOutdated(project);
      this.projects.delete(uri);
    }
  }

  private documentAt(uri: string): Document | undefined {
    const text = this.open.get(uri)?.getText() ?? savedText(uri);
    return text === undefined ? undefined : { uri, file: this.nameOf(uri), text };
  }

  /** One that has never been saved gets its ending from the editor's name for its language. */
  private nameOf(uri: string): string {
    const name = decodeURIComponent(uri.replace(/^.*[/:]/, "").replace(/%(?![\da-f]{2})/gi, "%25"));
    return /\.\w+$/.test(name) ? name : `${name}.${this.open.get(uri)?.languageId ?? "dve"}`;
  }
}

function savedText(uri: string): string | undefined {
  try {
    const path = fileURLToPath(uri);
    return statSync(path).isFile() ? decode(readFileSync(path)) : undefined;
  } catch {
    return undefined;
  }
}
