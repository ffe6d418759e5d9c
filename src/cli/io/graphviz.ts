import { createRequire } from "node:module";
import type { Viz } from "@viz-js/viz";
import { addressesLeft } from "../../host/machine.js";
import { InputError } from "../../index.js";
import { LAYOUT } from "../../report/graphs/drawing.js";

/** What V8 reserves for a WebAssembly memory, unless Node was started with the flag below. */
const ADDRESSES_OF_WEBASSEMBLY = 11 * 2 ** 30;

const CHILD = `require(process.argv[1]).instance().then((viz) =>
  process.stdout.write(viz.renderString(require("fs").readFileSync(0, "utf8"), ${JSON.stringify(LAYOUT)})))`;

let graphviz: Promise<Viz> | undefined;

/** Loads Graphviz's WebAssembly build on first use. */
export async function svgOf(dot: string): Promise<string> {
  if (!graphviz && addressesLeft() < ADDRESSES_OF_WEBASSEMBLY) return inChildProcess(dot);
  graphviz ??= import("@viz-js/viz").then(({ instance }) => instance());
  return (await graphviz).renderString(dot, LAYOUT);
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
