import type { MessagePort } from "node:worker_threads";
import type { Share } from "../search/search.js";
import { Memory } from "../store/memory.js";
import { takePart, type Briefing, type Round } from "./round.js";

/** The life of a helper thread: it builds its share of a job, says so, and then serves rounds. */
export function serve<Job>(
  assemble: (job: Job, memory: Memory, thread: number) => Share<unknown, unknown>,
): void {
  const port = process.getBuiltinModule("node:worker_threads").parentPort as MessagePort;
  port.once("message", ({ job, thread, buffers }: Briefing<Job>) => {
    const memory = new Memory(buffers);
    const share = assemble(job, memory, thread);
    port.on("message", (round: Round<unknown>) => port.postMessage(takePart(memory, share, round)));
    port.postMessage("ready");
  });
}
