import type { Message, News, Reply, Request } from "./protocol.js";

/** The worker's script is part of the page, so that the page works from a file. */
const SCRIPT = URL.createObjectURL(
  new Blob([document.getElementById("worker")?.textContent ?? ""], { type: "text/javascript" }),
);

interface Pending {
  readonly since: number;
  readonly resolve: (reply: Reply | undefined) => void;
  readonly onNews?: (news: News) => void;
}

/** One worker, which answers its requests in turn. */
export class Connection {
  private worker = this.newWorker();
  private readonly pending: Pending[] = [];

  /** Nothing, if it is stopped. */
  ask(request: Request, onNews?: Pending["onNews"]): Promise<Reply | undefined> {
    this.worker.postMessage(request);
    return new Promise((resolve) =>
      this.pending.push({ since: performance.now(), resolve, onNews }),
    );
  }

  /** How long the oldest request has waited. */
  get millisecondsBusy(): number {
    return this.pending.length > 0 ? performance.now() - this.pending[0].since : 0;
  }

  /** Ending the worker stops even work that looks at no signal, and frees its memory. */
  stop(reply?: Reply): void {
    if (this.pending.length === 0) return;
    for (const { resolve } of this.pending.splice(0)) resolve(reply);
    this.worker.terminate();
    this.worker = this.newWorker();
  }

  private newWorker(): Worker {
    const worker = new Worker(SCRIPT);
    worker.onmessage = ({ data }: MessageEvent<Message>) => {
      if (worker !== this.worker) return;
      if ("reply" in data) this.pending.shift()?.resolve(data.reply);
      else this.pending[0].onNews?.(data);
    };
    worker.onerror = ({ message }) =>
      this.stop({ errors: [{ message: `the worker has failed: ${message}` }] });
    return worker;
  }
}
