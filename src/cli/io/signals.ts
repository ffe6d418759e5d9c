import { rmSync } from "node:fs";
import { allowInterrupts } from "../../host/interrupts.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** The longest wait that a timer can hold, in milliseconds. */
const LONGEST_TIMER = 2 ** 31 - 1;

let stop: AbortController | undefined;

/** Aborted by the first of those signals, and by the timeout. A second signal ends the process at once. */
export function stopSignal(timeoutSeconds?: number): AbortSignal {
  if (!stop) {
    stop = new AbortController();
    for (const name of SIGNALS) process.on(name, onFirstSignal);
    allowInterrupts(onFirstSignal);
  }
  // Reading the model counts too.
  if (timeoutSeconds !== undefined) abortAt(1000 * timeoutSeconds, stop);
  return stop.signal;
}

/** No timer fires in the middle of an operation, so whoever polls the signal also looks at the clock. */
function abortAt(deadline: number, controller: AbortController): void {
  const { signal } = controller;
  const expire = (): void => {
    deadline = Infinity;
    controller.abort({ name: "TimeoutError" });
  };
  setTimeout(expire, Math.min(Math.max(0, deadline - performance.now()), LONGEST_TIMER)).unref();
  Object.defineProperty(signal, "aborted", {
    configurable: true,
    get(): boolean {
      if (performance.now() >= deadline) expire();
      return Reflect.get(AbortSignal.prototype, "aborted", signal);
    },
  });
}

function onFirstSignal(): void {
  stop?.abort();
  allowInterrupts(undefined);
  for (const name of SIGNALS) process.off(name, onFirstSignal);
}

/** Removes a file when the work is over, and also if a second signal ends the process before that. */
export async function removingAfterwards<T>(file: string, work: () => Promise<T>): Promise<T> {
  function remove(): void {
    rmSync(file, { force: true });
    for (const name of SIGNALS) process.off(name, onSignal);
  }
  function onSignal(signal: NodeJS.Signals): void {
    if (process.listeners(signal).includes(onFirstSignal)) return;
    remove();
    process.kill(process.pid, signal);
  }
  for (const name of SIGNALS) process.prependListener(name, onSignal);
  return work().finally(remove);
}
