import type { MessagePort } from "node:worker_threads";
import { adoptModules } from "../../kernel/link.js";
import type { ThreadSearch } from "../search/search.js";
import { Memory } from "../store/memory.js";
import { takePart, type Round, type WorkerSetup } from "./round.js";

/** The life of a worker thread: it builds its share of a job, says so, and then serves rounds. */
export function serve<Job>(
  assemble: (job: Job, memory: Memory) => ThreadSearch<unknown, unknown>,
): void {
  const port = process.getBuiltinModule("node:worker_threads").parentPort as MessagePort;
  port.once("message", ({ job, thread, shared, modules }: WorkerSetup<Job>) => {
    adoptModules(modules);
    const memory = new Memory(shared, thread);
    const share = assemble(job, memory);
    port.on("message", (round: Round<unknown>) => port.postMessage(takePart(memory, share, round)));
    port.postMessage("ready");
  });
}
