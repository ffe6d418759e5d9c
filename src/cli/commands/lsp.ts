import { createRequire } from "node:module";
import type { serve } from "../lsp/main.js";
import { usageError } from "../options/kinds.js";
import { command } from "./command.js";

export const lspCommand = command({
  usage: "lsp",
  summary: "Be a language server for an editor",
  options: {
    stdio: { type: "boolean", describe: "Use standard input and output, as it always does" },
  },
  examples: ["lsp"],
  writesOutputItself: true,

  run({ json, output, stdio }) {
    if (json || output !== undefined || stdio === false)
      usageError("a language server speaks only its protocol, on standard input and output");
    (createRequire(import.meta.url)("./bundle.lsp.cjs") as { serve: typeof serve }).serve();
    return new Promise(() => undefined);
  },
});
