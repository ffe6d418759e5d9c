// Runs the public library on threads that may switch at every access to shared memory. The same
// seed gives the same interleaving. All that it knows of the engine is where its workers start.

import { build } from "esbuild";
import { readFileSync } from "node:fs";
import { once } from "node:events";
import { MessageChannel, Worker } from "node:worker_threads";
import { MOST_THREADS, turnsBuffer } from "./turns.js";

async function bundle(entry, edit) {
  let edits = 0;
  const setup = (bundler) =>
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(edit[0], () => (edits++, edit[1])),
      loader: "ts",
    }));
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    platform: "node",
    external: ["koffi"],
    define: { "import.meta.url": '"file:///"' },
    plugins: edit ? [{ name: "edit", setup }] : [],
  });
  if (edit && edits !== 1) throw new Error(`${edits} files have ${edit[0]}`);
  return outputFiles[0].text;
}

/** A defect is an `edit` of the source, or the name of an atomic update that is `torn` in two. */
export async function withScheduler({ edit, torn }, work) {
  const [script, library, helper] = await Promise.all([
    bundle("test/support/scheduler/thread.ts"),
    bundle("src/index.ts", edit),
    bundle("src/explicit/job/worker-main.ts", edit),
  ]);
  const buffer = turnsBuffer();
  const channels = Array.from({ length: MOST_THREADS - 1 }, () => new MessageChannel());
  const workers = [channels.map(({ port1 }) => port1), ...channels.map(({ port2 }) => [port2])].map(
    (ports, thread) => {
      const code = thread === 0 ? library : helper;
      const workerData = { thread, buffer, ports, code, torn };
      return new Worker(script, { eval: true, workerData, transferList: ports });
    },
  );
  try {
    return await work(async (run) => {
      workers[0].postMessage(run);
      return (await once(workers[0], "message"))[0];
    });
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
