// The extension for Visual Studio Code. It starts the installed command, and shows report pages.

import { readFileSync } from "node:fs";
import { Uri, ViewColumn, window, workspace, type ExtensionContext } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

/** The build gives the names of the languages. */
declare const LANGUAGE_IDS: readonly string[];

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  const command = workspace.getConfiguration("dve-check").get("path", "dve-check");
  // On Windows npm installs a command as a batch file, which only a shell can start.
  const shell = process.platform === "win32";
  const client = new LanguageClient(
    "dve-check",
    { command: shell ? `"${command}"` : command, args: ["lsp"], options: { shell } },
    {
      documentSelector: LANGUAGE_IDS.map((language) => ({ language })),
      middleware: { window: { showDocument: ({ uri }) => Promise.resolve(showReport(uri)) } },
    },
  );
  subscriptions.push(client);
  await client.start();
}

function showReport(uri: string): { success: boolean } {
  const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [] };
  const panel = window.createWebviewPanel(
    "dve-check.report",
    "dve-check report",
    ViewColumn.Beside,
    options,
  );
  panel.webview.html = readFileSync(Uri.parse(uri).fsPath, "utf8");
  return { success: true };
}
