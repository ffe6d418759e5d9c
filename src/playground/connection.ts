import type { Progress } from "../index.js";
import type { Message, Reply, Request } from "./protocol.js";

/** The worker's script is part of the page, so that the page works from a file. */
const SCRIPT = URL.createObjectURL(
  new Blob([document.getElementById("worker")?.textContent ?? ""], { type: "text/javascript" }),
);

/** One worker, with one request at a time. A new request stops the one before. */
export class Connection {
  private worker = new Worker(SCRIPT);
  private abandon: (() => void) | undefined;

  /** Nothing, if it is stopped. */
  ask(request: Request, onProgress?: (progress: Progress) => void): Promise<Reply | undefined> {
    this.stop();
    const { worker } = this;
    return new Promise((resolve) => {
      this.abandon = () => resolve(undefined);
      worker.onmessage = ({ data }: MessageEvent<Message>) => {
        if (worker !== this.worker) return;
        if ("progress" in data) return onProgress?.(data.progress);
        this.abandon = undefined;
        resolve(data.reply);
      };
      worker.onerror = ({ message }) =>
        resolve({ errors: [{ message: `the worker has failed: ${message}` }], warnings: [] });
      worker.postMessage(request);
    });
  }

  /** Ending the worker stops even work that looks at no signal, and frees its memory. */
  stop(): void {
    if (!this.abandon) return;
    this.abandon();
    this.abandon = undefined;
    this.worker.terminate();
    this.worker = new Worker(SCRIPT);
  }
}
