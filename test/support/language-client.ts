// The built server, over real pipes, with the protocol's own library.

import { spawn } from "node:child_process";
import { createProtocolConnection } from "vscode-languageserver-protocol/node";
import { COMMAND } from "./command.js";

export async function startServer(capabilities = {}) {
  const child = spawn(process.execPath, [COMMAND, "lsp"], { stdio: ["pipe", "pipe", "inherit"] });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const waiting = new Map();
  const versions = new Map();
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, version, diagnostics }) =>
    waiting.get(`${uri} ${version}`)?.(diagnostics),
  );
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities });
  const nextDiagnostics = (uri) =>
    new Promise((resolve) => waiting.set(`${uri} ${versions.get(uri)}`, resolve));
  return {
    connection,
    nextDiagnostics,
    /** Opens or changes a document, and gives its diagnostics. */
    write(uri, text) {
      const version = (versions.get(uri) ?? 0) + 1;
      versions.set(uri, version);
      if (version === 1)
        void connection.sendNotification("textDocument/didOpen", {
          textDocument: { uri, version, text, languageId: "dve" },
        });
      else
        void connection.sendNotification("textDocument/didChange", {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        });
      return nextDiagnostics(uri);
    },
    ask: (what, uri, more = {}) =>
      connection.sendRequest(`textDocument/${what}`, { textDocument: { uri }, ...more }),
    /** Gives the exit code. */
    async end() {
      const code = new Promise((resolve) => child.on("exit", resolve));
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      await code;
      connection.dispose();
      return code;
    },
  };
}
