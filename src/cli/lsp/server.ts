import { pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { completionsAt } from "../../editor/completion.js";
import type { Place, Word } from "../../editor/places.js";
import { wordsToRename } from "../../editor/rename.js";
import type { Occurrence } from "../../editor/symbol-index.js";
import type { Diagnostic } from "../../index.js";
import { Checks, COMMANDS } from "./checks.js";
import { completionItemOf, diagnosticOf, hoverText, rangeOf, symbolOf } from "./conversions.js";
import { Workspace, type Project } from "./workspace.js";

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: lsp.TextDocumentSyncKind.Incremental,
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: true,
  completionProvider: { triggerCharacters: [".", ">"] },
  documentSymbolProvider: true,
  codeLensProvider: {},
  executeCommandProvider: { commands: Object.values(COMMANDS) },
};

const NO_MODEL = "no model of the same name lies beside this file, so its formulas are not read";

/** Speaks the protocol on standard input and output, until the editor ends the process. */
export function serve(): void {
  new Server(lsp.createConnection(process.stdin, process.stdout)).listen();
}

class Server {
  private readonly documents = new lsp.TextDocuments(TextDocument);
  private readonly checks = new Checks(() => this.refreshLenses());
  private readonly workspace = new Workspace(this.documents, ({ analysis }) =>
    analysis.checks.forEach((each) => this.checks.stop(each)),
  );
  private readonly edited = new Set<string>();
  private client: lsp.ClientCapabilities = {};

  constructor(private readonly connection: lsp.Connection) {}

  listen(): void {
    const { connection, documents, workspace } = this;
    connection.onInitialize(({ capabilities }) => {
      this.client = capabilities;
      return { capabilities: CAPABILITIES, serverInfo: { name: "dve-check" } };
    });
    documents.onDidChangeContent(({ document: { uri } }) => {
      // The edits that have come while a text was read are read together.
      if (this.edited.size === 0) setTimeout(() => this.publishDiagnostics());
      this.edited.add(uri);
    });
    documents.onDidClose(({ document: { uri } }) => {
      workspace.forgetClosed();
      void connection.sendDiagnostics({ uri, diagnostics: [] });
    });
    this.answerAboutNames();
    connection.onCodeLens(({ textDocument: { uri } }) => this.lensesOf(uri));
    connection.onExecuteCommand((request, cancellation) => this.execute(request, cancellation));
    documents.listen(connection);
    connection.listen();
  }

  private answerAboutNames(): void {
    const { connection, workspace } = this;
    connection.onHover((request) => {
      const { occurrence } = this.at(request);
      const lines = [...(occurrence?.symbols ?? [])].flatMap(({ descriptions }) => descriptions);
      return occurrence
        ? { contents: hoverText([...new Set(lines)]), range: rangeOf(occurrence.word) }
        : null;
    });
    connection.onDefinition((request) => {
      const { project, occurrence } = this.at(request);
      return [...(occurrence?.symbols ?? [])].map(({ name }) => locationOf(name, project));
    });
    connection.onReferences((request) => {
      const { project, occurrence } = this.at(request);
      const isWanted = ({ word, symbols }: Occurrence): boolean =>
        request.context.includeDeclaration || ![...symbols].some(({ name }) => name === word);
      const all = occurrence ? project.analysis.index().relatives(occurrence) : [];
      return all.filter(isWanted).map(({ word }) => locationOf(word, project));
    });
    connection.onRenameRequest((request) => {
      const { project, place } = this.at(request);
      const words = wordsToRename(project.analysis, place, request.newName);
      if (typeof words === "string")
        return new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, words);
      const changes: Record<string, lsp.TextEdit[]> = {};
      for (const word of words)
        (changes[project.uriOf(word.file)] ??= []).push({
          range: rangeOf(word),
          newText: request.newName,
        });
      return { changes };
    });
    connection.onCompletion((request) => {
      const { textDocument, position, context } = request;
      const before = this.documents
        .get(textDocument.uri)
        ?.getText({ start: { ...position, character: 0 }, end: position });
      // Most of the signs that start it are operators, or the dots of a range.
      if (context?.triggerCharacter && !/[\w)\]](\.|->)$/.test(before ?? "")) return [];
      const { project, place } = this.at(request);
      const { analysis, lastWhole = analysis } = project;
      return completionsAt(analysis.texts, place, lastWhole.index()).map(completionItemOf);
    });
    connection.onDocumentSymbol(({ textDocument: { uri } }) => {
      const project = workspace.projectOf(uri);
      const { outline, symbols } = project.analysis.index();
      const propositions = symbols
        .filter(({ kind }) => kind === "proposition")
        .map((each) => ({ ...each, parts: [] }));
      return [...outline, ...propositions]
        .filter(({ name }) => name.file === project.fileOf(uri))
        .map(symbolOf);
    });
  }

  private at({ textDocument: { uri }, position }: lsp.TextDocumentPositionParams): {
    project: Project;
    place: Place;
    occurrence?: Occurrence;
  } {
    const project = this.workspace.projectOf(uri);
    const place = {
      file: project.fileOf(uri),
      line: position.line + 1,
      column: position.character + 1,
    };
    return { project, place, occurrence: project.analysis.index().at(place) };
  }

  private publishDiagnostics(): void {
    const open = [...this.edited].filter((uri) => this.documents.get(uri));
    this.edited.clear();
    for (const project of new Set(open.map((uri) => this.workspace.projectOf(uri)))) {
      const { errors, warnings, texts } = project.analysis;
      const { Error, Warning, Information } = lsp.DiagnosticSeverity;
      const levels = [
        [errors, Error],
        [warnings, Warning],
        [texts.model ? [] : [{ message: NO_MODEL }], Information],
      ] as const;
      for (const { uri } of project.documents) {
        const diagnostics = levels.flatMap(
          ([all, severity]: readonly [readonly Diagnostic[], lsp.DiagnosticSeverity]) =>
            all
              .filter(({ file }) => project.uriOf(file) === uri)
              .map((each) => diagnosticOf(each, severity)),
        );
        const { version } = this.documents.get(uri) ?? {};
        if (version !== undefined)
          void this.connection.sendDiagnostics({ uri, version, diagnostics });
      }
    }
    // An edit of a model ends the verdicts in its file of properties too.
    this.refreshLenses();
  }

  private lensesOf(uri: string): lsp.CodeLens[] {
    const project = this.workspace.projectOf(uri);
    return project.analysis.checks.flatMap((check, number) => {
      const range = rangeOf({ line: check.line, column: 1, text: "" });
      const commands = check.file === project.fileOf(uri) ? this.checks.commandsFor(check) : [];
      return commands.map((each) => ({ range, command: { ...each, arguments: [uri, number] } }));
    });
  }

  private refreshLenses(): void {
    if (this.client.workspace?.codeLens?.refreshSupport)
      this.connection.sendRequest(lsp.CodeLensRefreshRequest.type).catch(() => undefined);
  }

  private async execute(
    { command, arguments: [uri, number] = [] }: lsp.ExecuteCommandParams,
    cancellation: lsp.CancellationToken,
  ): Promise<string | null> {
    const { checks, connection } = this;
    const { analysis } = this.workspace.projectOf(String(uri));
    const [check, { model }] = [analysis.checks.at(Number(number)), analysis.texts];
    if (!check || !model)
      throw new lsp.ResponseError(lsp.ErrorCodes.InvalidParams, "that property is no longer there");
    const say = (message: string, type: lsp.MessageType): void =>
      void connection.sendNotification(lsp.ShowMessageNotification.type, { type, message });
    if (command === COMMANDS.check) {
      const answer = await checks.run(check, model, cancellation);
      // Where lenses cannot be refreshed, the verdict would go unseen.
      if (answer && !this.client.workspace?.codeLens?.refreshSupport)
        say(answer.text, answer.isGood ? lsp.MessageType.Info : lsp.MessageType.Warning);
      return answer?.text ?? null;
    }
    if (command === COMMANDS.stop) checks.stop(check);
    const file = command === COMMANDS.report && checks.reportFileOf(check);
    if (!file) return null;
    if (this.client.window?.showDocument?.support)
      await connection.window.showDocument({ uri: pathToFileURL(file).href, external: true });
    else say(`open ${file} in a browser`, lsp.MessageType.Info);
    return file;
  }
}

function locationOf(word: Word, project: Project): lsp.Location {
  return { uri: project.uriOf(word.file), range: rangeOf(word) };
}
