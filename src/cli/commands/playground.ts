import { playgroundDocument } from "../../report/page/document.js";
import { printable } from "../../report/style.js";
import { exitCodeOf } from "../io/exit-codes.js";
import { STANDARD_STREAM } from "../io/files.js";
import { OutputFile } from "../io/output-file.js";
import { exampleModels, pageAsset } from "../io/package-files.js";
import { usageError } from "../options/kinds.js";
import { command } from "./command.js";

export const playgroundCommand = command({
  usage: "playground",
  summary: "Write the checker as one page for a browser",
  examples: ["playground -o playground.html"],

  writesOutputItself: true,

  async run({ output: name = usageError("give the page's file with -o") }, output) {
    const isToFile = name !== STANDARD_STREAM;
    if (output.isJson && !isToFile) usageError("--json needs a file for --output");
    const file = new OutputFile(name);
    const [script, style, worker, licences] = [
      "playground.js",
      "playground.css",
      "worker.js",
      "licences.txt",
    ].map(pageAsset);
    // The page is for others, who need not learn the paths of this machine.
    const examples = exampleModels().map((each) => ({ ...each, file: undefined }));
    const complete = await file.write([
      playgroundDocument(examples, { script, style, worker, licences }),
    ]);
    if (isToFile && complete)
      output.text(() => `${printable(name)}: open it in a browser, or put it on any web server\n`);
    output.document({ format: 1, warnings: [], complete });
    return exitCodeOf(false, !complete);
  },
});
