// What the machine offers. In a page there is no `process`: one thread then, and no memory figures.

const node = (globalThis as { process?: NodeJS.Process }).process;

/** The share of the machine's, or the container's, memory that a search may take unasked. */
const SAFE_SHARE = 0.75;

export function coreCount(): number {
  return node?.getBuiltinModule("node:os").availableParallelism() ?? 1;
}

export function hostName(): string {
  return node?.getBuiltinModule("node:os").hostname() ?? "";
}

export function defaultMemoryLimit(): number {
  if (!node) return Infinity;
  return (
    SAFE_SHARE *
    Math.min(node.getBuiltinModule("node:os").totalmem(), node.constrainedMemory() || Infinity)
  );
}

/** Of the whole process, all threads included. */
export function memoryInUse(): number {
  return node?.memoryUsage.rss() ?? 0;
}

/** V8 does not count shared buffers, and so feels no need to free those of an abandoned search. */
export async function collectGarbage(): Promise<void> {
  if (!node) return;
  node.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
  for (let pass = 0; pass < 2; pass++) {
    await new Promise(setImmediate);
    (node.getBuiltinModule("node:vm").runInNewContext("gc") as () => void)();
  }
}

/** For tests: start the other threads before the first state, and share even the narrowest level. */
export function sharesAtOnce(): boolean {
  return node?.env.DVE_CHECK_SHARE_AT_ONCE === "1";
}

/** For tests: leave even the smallest model to the main search. */
export function skipsPresearch(): boolean {
  return node?.env.DVE_CHECK_NO_PRESEARCH === "1";
}
