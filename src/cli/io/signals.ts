import { rmSync } from "node:fs";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** The longest wait that a timer can hold, in milliseconds. */
const LONGEST_TIMER = 2 ** 31 - 1;

let stop: AbortController | undefined;

/** Aborted by the first of those signals, and by the timeout. A second signal ends the process at once. */
export function stopSignal(timeoutSeconds?: number): AbortSignal {
  if (!stop) {
    stop = new AbortController();
    for (const name of SIGNALS) process.on(name, onFirstSignal);
  }
  if (timeoutSeconds !== undefined) {
    // Reading the model counts too.
    const left = Math.max(0, 1000 * timeoutSeconds - performance.now());
    setTimeout(() => stop?.abort({ name: "TimeoutError" }), Math.min(left, LONGEST_TIMER)).unref();
  }
  return stop.signal;
}

function onFirstSignal(): void {
  stop?.abort();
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
