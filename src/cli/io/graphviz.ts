import { createRequire } from "node:module";
import type { Viz } from "@viz-js/viz";
import { addressesLeft } from "../../host/machine.js";
import { InputError } from "../../index.js";

/** The limits on the effort of ranking and of ordering keep a dense graph from taking minutes. */
const OPTIONS = { format: "svg", graphAttributes: { nslimit: 4, nslimit1: 4, mclimit: 0.5 } };

/** What V8 reserves for a WebAssembly memory, unless Node was started with the flag below. */
const ADDRESSES_OF_WEBASSEMBLY = 11 * 2 ** 30;

const CHILD = `require(process.argv[1]).instance().then((viz) =>
  process.stdout.write(viz.renderString(require("fs").readFileSync(0, "utf8"), ${JSON.stringify(OPTIONS)})))`;

let graphviz: Promise<Viz> | undefined;

/** Loads Graphviz's WebAssembly build on first use. */
export async function svgOf(dot: string): Promise<string> {
  if (!graphviz && addressesLeft() < ADDRESSES_OF_WEBASSEMBLY) return inChildProcess(dot);
  graphviz ??= import("@viz-js/viz").then(({ instance }) => instance());
  return (await graphviz).renderString(dot, OPTIONS);
}

function inChildProcess(input: string): string {
  const library = createRequire(import.meta.url).resolve("@viz-js/viz");
  const { status, stdout } = process
    .getBuiltinModule("node:child_process")
    .spawnSync(process.execPath, ["--disable-wasm-trap-handler", "--eval", CHILD, library], {
      input,
      encoding: "utf8",
      maxBuffer: Infinity,
    });
  if (status === 0) return stdout;
  throw new InputError([
    { message: "Graphviz does not fit the limit on address space (ulimit -v)" },
  ]);
}
